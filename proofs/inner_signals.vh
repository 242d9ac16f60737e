// Where the lemmas' signals are in the emitted Verilog. Nothing else in the proof looks inside it.
// A signal that an option makes constant is not there, and `induction.sv` gives its value.
.\stream.dut.timer_counter (count),
.\stream.dut.timer_length (length),
.\stream.dut.timer_expired (expired),
.\stream.dut.start_up_step (step),
.\stream.dut.controller_reset_due (reset_due),
.\stream.dut.controller_was_slow (was_slow),
.\stream.dut.link_words_rs (bus_rs),
.\stream.dut.link_words_data (bus_data),
.\stream.dut.bus_armed (armed),
.\stream.dut.latch_full (full),
.\stream.dut.latch_held_rs (held_rs),
.\stream.dut.latch_held_data (held_data),
`ifndef SLOW_CLOCK
.\stream.dut.ticker_prescaler (prescaler),
.\stream.dut.ticker_pulsing (tick),
`endif
`ifndef EIGHT_WIRES
.\stream.dut.start_up_one_pulse (one_pulse),
.\stream.dut.bus_second_nibble (second),
`endif
`ifdef BUSY_FLAG
.\stream.dut.pacer_over (wait_over),
.\stream.dut.bus_rw (rw),
.\stream.dut.poller_sampled (flag_sampled),
.\stream.dut.poller_busy (flag_synchronised),
`endif
`ifdef HEAL_MS
.\stream.dut.heal_timer_counter (heal_count),
.\stream.dut.heal_timer_expired (heal_expired),
`endif
