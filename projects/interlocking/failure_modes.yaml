# The signal board's FMEDA is a sheet, as 'safetycase fmeda' writes it.
- {unit: signal, sheet: fmeda/signal.csv}
- unit: signal
  family: relay
  shares: {fails to pick up: 70 %, drops out: 25 %, welded: 5 %}
  reason: Endurance test ET-3 (fictional)
- unit: signal
  family: optocoupler
  shares: {dims or opens: 90 %, conducts: 10 %}
  reason: Maker's dimming curves (fictional)

# The stop circuit is small enough to state here.
- unit: stop
  refs: K1
  shares: {fails to pick up: 70 %, drops out: 28 %, welded: 2 %}
  reason: Maker's field returns RL-3 (fictional)
- {unit: stop, refs: K1, mode: [fails to pick up, drops out], effect: protective, reason: The lamp feed is cut}
- {unit: stop, refs: K1, mode: welded, effect: dangerous, diagnostic: shift_test, reason: The signal stays clear in the test}
- {unit: stop, refs: SW1, mode: open, effect: protective, reason: The relay drops}
- unit: stop
  refs: SW1
  mode: [short, sticking]
  effect: excluded
  reason: The contact opens positively and is forced by the button; type test TT-5 (fictional)
- {unit: stop, refs: J1, mode: [open, intermittent], effect: protective, reason: The relay drops}
- {unit: stop, refs: J1, mode: short, effect: excluded, reason: The poles are apart by reinforced insulation; drawing D-9 (fictional)}
- {unit: stop, refs: D1, mode: short, effect: protective, reason: The coil is bypassed and the relay drops}
- {unit: stop, refs: D1, mode: [open, drift], effect: no effect, reason: The relay only drops sooner}
- {unit: stop, refs: R1, mode: open, effect: protective, reason: The relay drops}
- {unit: stop, refs: R1, mode: [short, drift], effect: no effect, reason: The button still breaks the coil circuit}
