# A fictional interlocking. Its boards, documents and figures were made up for this example.
format: 1

project:
  id: MPC-EX-001
  title: Computer-based interlocking for a small station
  description: >
    A fictional example. Two-channel logic drives the signals and points of a passing loop through
    two-channel input and output boards. The equipment and the documents that it cites do not exist.
  version: "1.0"
  date: 2026-03-01

conditions:
  service_life: 25 years
  environment: GB            # a heated and cooled equipment room
  ambient: 35 C              # inside the rack

units:
  cpu:
    title: Processor board
    bom: bom/cpu.csv
    dangerous_share: 50 %
    source: FMEA-01 (fictional)
  supply:
    title: Channel supply board
    bom: bom/supply.csv
    dangerous_share: 10 %
    source: FMEA-02 (fictional)
  input:
    title: Eight-way input board
    bom: bom/input.csv
    dangerous_share: 10 %
    source: FMEA-03 (fictional)
  signal:
    title: Signal output board
    bom: bom/signal.csv
  point:
    title: Point output board
    bom: bom/point.csv
    dangerous_share: 5 %
    source: FMEA-05 (fictional)
  stop:
    title: Hard-wired stop circuit
    bom: bom/stop.csv
  modem:
    title: Bought-in line modem
    rate: 900 FIT
    dangerous_share: 5 %
    source: Maker's report LM-7 (fictional)

libraries: [library.yaml]

derating:
  capacitor: {stress: 60 %, temperature: 70 C}
  resistor: {stress: 50 %}

repairs:
  site_crew: {notify: 15 min, travel: 2 h, locate: 30 min, fix: 1 h}

functions:
  proceed_aspect:
    title: A proceed aspect is shown only while the route is set, locked and clear
    blocks: {logic: 1, inputs: 2, signal_drive: 1}
    target: {sil: 4}
  throw_point:
    title: A point moves only when it is free and unlocked
    blocks: [logic, inputs, point_drive]
    target: {sil: 4, tffr: 8e-9 /h}
  route_release:
    title: A route is not released under a proceed aspect or a train
    blocks: [logic, inputs]
    target: {sil: 4, tffr: 6e-9 /h}
  dark_signal:
    title: A dark signal is detected
    blocks: [logic, signal_drive]
    target: {sil: 3, safety_factor: 2}
  line_direction:
    title: The direction of the line changes only while the line is clear
    blocks: [logic, inputs, line_link]
    target: {sil: 4}
  signal_to_stop:
    title: The operator can always put a signal to stop
    blocks: [stop_circuit]
    target: {sil: 4, dstu_level: 4}
