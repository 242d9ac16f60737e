// The proof: every rule holds in every clock, at 100 MHz and with the real waits.
//
// The rules alone are not inductive, since a start-up is five million clocks long. The lemmas
// below tie the design's registers to the monitor's, and are proved along with the rules.

module induction #(parameter WIRES = 4) (
    input wire clk, rst, offered, rs,
    input wire [7:0] data
);
    wire [11:0] rules;
    wire tick, expired, reset_due, bus_rs, armed, second, one_pulse, reading, full, held_rs, lcd_rs,
        e, owed, rises, falls, four_bit, has_half;
    wire [1:0] pulses;
    wire [3:0] half;
    wire [6:0] prescaler;
    wire [7:0] bus_data, held_data, phase, rise_clocks, fall_clocks, rs_clocks, d_clocks;
    wire [8:0] owed_word;
    wire [11:0] busy_us;
    wire [15:0] count, step, rise_us, fall_us;
    wire [16:0] waited_us;
    wire [31:0] length;
    wire [WIRES-1:0] lcd_d;

    // `stream_rules` has been flattened, and each signal in it made a port.
    stream_rules s (
        .clk(clk), .rst(rst), .offered(offered), .rs(rs), .data(data),
        .tcycE(rules[0]), .PWEH(rules[1]), .E_low(rules[2]), .tAS(rules[3]), .tAH(rules[4]),
        .tDSW(rules[5]), .tH(rules[6]), .power_on(rules[7]), .wake_up(rules[8]), .busy(rules[9]),
        .delivered(rules[10]), .ready_again(rules[11]),
        .\dut.u_core.u_controller.u_ticker.u_prescaler.count (prescaler),
        .\dut.u_core.u_controller.tick (tick),
        .\dut.u_core.u_controller.u_pacer.u_timer.u_counter.count (count),
        .\dut.u_core.u_controller.u_pacer.timer_length (length),
        .\dut.u_core.u_controller.pacer_over (expired),
        .\dut.u_core.u_controller.u_start_up.step_q (step),
        .\dut.u_core.u_controller.reset_due_q (reset_due),
        .\dut.u_core.u_controller.bus_words_rs (bus_rs),
        .\dut.u_core.u_controller.bus_words_data (bus_data),
        .\dut.u_core.u_controller.u_bus.armed_q (armed),
        .\dut.u_core.u_controller.u_bus.second_nibble_q (second),
        .\dut.u_core.u_controller.start_up_one_pulse (one_pulse),
        .\dut.u_core.u_controller.u_bus.rw_q (reading),
        .\dut.u_core.u_latch.full_q (full),
        .\dut.u_core.u_latch.held_rs_q (held_rs),
        .\dut.u_core.u_latch.held_data_q (held_data),
        .lcd_rs(lcd_rs),
        .lcd_e(e),
        .lcd_d(lcd_d),
        .phase(phase),
        .waited_us(waited_us),
        .owed(owed),
        .owed_word(owed_word),
        .\lcd.rises (rises),
        .\lcd.falls (falls),
        .\lcd.since_rise.us (rise_us),
        .\lcd.since_rise.clocks (rise_clocks),
        .\lcd.fall_us (fall_us),
        .\lcd.since_fall.clocks (fall_clocks),
        .\lcd.since_rs.clocks (rs_clocks),
        .\lcd.since_d.clocks (d_clocks),
        .\lcd.pulses (pulses),
        .\lcd.busy_us (busy_us),
        .\lcd.four_bit (four_bit),
        .\lcd.has_half (has_half),
        .\lcd.half (half)
    );
    always @* assert (&rules);

    // The start-up's steps run to the top of their counter, and step 0 is the state after them.
    localparam FIRST = WIRES == 4 ? 8 : 1, STEPS = WIRES == 4 ? 8 : 7;
    wire starting = step != 0;
    wire [3:0] sent = starting ? step - FIRST : STEPS;
    wire idle = !e && !armed;
    wire [2:0] bus_ticks = idle ? 0 : 1 + e + 2 * second;
    wire [15:0] owed_us = pulses == 0 ? 40000 : pulses == 1 ? 4101 : pulses == 2 && busy_us < 101 ? 101 : busy_us;
    wire half_of_a_3 = four_bit && has_half && half == 3;

    always @* begin
        // Pins move only at a tick.
        assert (phase < 100 && prescaler == phase && tick == (phase == 99));
        assert (rise_clocks == phase && fall_clocks == phase && rs_clocks == phase && d_clocks == phase);
        assert (!(rises || falls) || phase == 0);

        // The bus carries the word that its sender holds.
        assert (!(e && armed) && !reading && (!second || (!idle && !one_pulse && WIRES == 4)));
        assert (!starting || step >= FIRST);
        assert (idle || (lcd_rs == bus_rs && (starting || full)));
        assert (!e || lcd_d == (second ? bus_data[3:0] : bus_data >> (8 - WIRES)));
        assert (e || rise_us > 0 || (pulses == 0 && !falls));
        assert (!e || fall_us > 0);
        assert (!full || {held_rs, held_data[7:4]} != (WIRES == 4 ? 5'h03 : 5'h02));
        assert (!full || !starting || (step == FIRST && idle && count == 0 && !expired && !owed));

        // The timer never runs ahead of the chip, and is set for at least what the chip needs.
        assert (count <= fall_us && count <= length);
        assert (!expired || count == length);
        assert (expired || count != length || phase == 0);
        assert (!(falls || second || (e && !rises)) || (count <= (rises && second) && !expired));
        assert (pulses != 0 || rise_us == fall_us || e || falls);
        assert (busy_us <= 3000);
        // The monitor catches up with a fall of E one clock later.
        if (!falls) begin
            assert (!idle || owed_us <= length + 2);
            assert (!armed || owed_us <= fall_us + 1);
            assert (pulses == 3 || pulses >= sent);
            assert (pulses != 0 || busy_us == 0);

            // Three wake-up writes bring the chip's nibbles into step, whatever it was doing.
            if (WIRES == 4) begin
                if (sent == 1) assert (!four_bit || !has_half || half_of_a_3);
                if (sent == 2) assert (!four_bit || half_of_a_3);
                if (sent == 3) assert (!four_bit);
                if (sent >= 4) assert (four_bit && has_half == second && (!second || half == bus_data[7:4]));
            end
        end

        // Every wait ends: no step after the first takes more than 4,110 us.
        if (owed && !falls || owed && second) assert (full && !reset_due && owed_word == {held_rs, held_data});
        if (reset_due) assert (waited_us <= (idle ? 4 : bus_ticks - 1) && !owed);
        else if (!starting && full) assert (waited_us <= bus_ticks && (expired || !idle));
        else assert (waited_us <= (sent == 0 ? 5 : 41000 + 4110 * (sent - 1)) + (idle ? count : length + bus_ticks));
    end
endmodule
