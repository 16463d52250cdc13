compare:
  title: The channels compare their state in each cycle
  period: 200 ms
  coverage: 90 %
self_test:
  title: Background test of processor, memory and supply limits
  period: 10 min
  coverage: 99 %
test_pulse:
  title: Each input is switched off for a moment and must follow
  period: 1 s
  coverage: 99 %
read_back:
  title: The relays' guided contacts are read back
  period: 500 ms
  coverage: 99 %
safety_code:
  title: Each telegram carries a safety code and a sequence number
  period: 1 s
  coverage: 99.9 %
shift_test:
  title: The operator tests the stop button once a shift
  period: 12 h
  coverage: 99 %
