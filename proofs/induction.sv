// The proof: every rule holds in every clock, with the real waits.
//
// The rules alone are not inductive, since a start-up is five million clocks long. The lemmas
// below tie the design's registers to the monitors', and are proved along with the rules.

module induction (
    input wire clk, rst, offered, rs,
    input wire [7:0] data,
    input wire [`WIRES-1:0] answer
);
    `include "time.vh"

    // The design's.
    wire tick, expired, wait_over, one_pulse, reset_due, was_slow, bus_rs, armed, second, rw, full,
        held_rs, flag_sampled, flag_synchronised, heal_expired;
    wire [7:0] prescaler, bus_data, held_data;
    wire [15:0] count, step;
    wire [19:0] heal_count;
    wire [17:0] heal_length;
    wire [31:0] length;
    // The monitors'.
    wire lcd_rs, e, owed, completes, in_start_up, rises, falls, wrote, four_bit, has_half, executing,
        slow, told_ready, mid_read;
    wire [1:0] pulses;
    wire [2:0] writes;
    wire [3:0] half, age;
    wire [7:0] phase;
    wire [8:0] owed_word;
    wire [9:0] since_rise, since_fall, since_control, since_data;
    wire [16:0] waited;
    wire [19:0] calm;
    wire [23:0] since_write;
    wire [`WIRES-1:0] lcd_d;

    // `stream_rules` has been flattened, and each signal in it made a port.
    stream_rules rules (
        `include "inner_signals.vh"
`ifdef HEAL_MS
        .calm(calm), .\stream.dut.controller_heal_ticks (heal_length),
`endif
        .clk(clk), .rst(rst), .offered(offered), .rs(rs), .data(data), .answer(answer),
        .lcd_rs(lcd_rs), .lcd_e(e), .lcd_d(lcd_d), .phase(phase), .waited(waited), .age(age),
        .owed(owed), .owed_word(owed_word), .completes(completes), .wrote(wrote),
        .in_start_up(in_start_up), .writes(writes), .\lcd.rises (rises), .\lcd.falls (falls),
        .\lcd.since_rise (since_rise), .\lcd.since_fall (since_fall), .\lcd.since_data (since_data),
        .\lcd.since_control (since_control), .\lcd.since_write (since_write), .\lcd.pulses (pulses),
        .\lcd.executing (executing), .\lcd.slow (slow), .\lcd.told_ready (told_ready),
        .\lcd.mid_read (mid_read), .\lcd.four_bit (four_bit), .\lcd.has_half (has_half), .\lcd.half (half)
    );
`ifdef BUSY_FLAG
    localparam POLLS = 1;
`else
    localparam POLLS = 0;
    assign {wait_over, rw} = {expired, 1'b0};
`endif
`ifdef SLOW_CLOCK
    assign {prescaler, tick} = 1;
`endif
`ifdef EIGHT_WIRES
    assign {one_pulse, second} = 2'b10;
`endif
`ifdef HEAL_MS
    localparam HEALS = 1;
`else
    localparam HEALS = 0;
    assign heal_expired = 0;
`endif

    // A routine is three wake-ups, on four wires a request for four bits, and four settings. In the
    // ROM it is followed by an end mark. The last routine's end mark is step 0.
    localparam WAKE_UPS = 3, LONE_PULSES = WAKE_UPS + (`WIRES == 4), WORDS = LONE_PULSES + 4;
    localparam ROM_DEPTH = 1 << $clog2((1 + HEALS) * (WORDS + 1));
    localparam LAST_ROUTINE = ROM_DEPTH - WORDS, FULL_ROUTINE = LAST_ROUTINE - HEALS * (WORDS + 1);
    wire [3:0] sent = step == 0 ? WORDS : step - (step < LAST_ROUTINE ? FULL_ROUTINE : LAST_ROUTINE);
    wire starting = sent != WORDS, healing = HEALS && step >= LAST_ROUTINE;
    wire heal_due = heal_expired && !starting;

    // A transfer's ticks: RS, E high, E low, E high. It has ended in the fifth.
    localparam TRANSFER = 5;
    wire idle = !e && !armed, reading = !idle && rw, writing = !idle && !rw;
    wire [2:0] bus_ticks = idle ? TRANSFER : 1 + e + 2 * second;
    // The ticks from the timer's end to a rise of E. Its last register counts if a clock is a tick.
    localparam LAG = TICK == 1, HEAD_START = 2 + LAG;

    // What the chip needs between the last write and the next.
    wire [15:0] quiet = since_write >> 8;
    wire [15:0] needed =
        pulses == 0 ? ticks_in(40 * MS) :
        pulses == 1 ? ticks_in(4100 * US + 1) :
        slow ? ticks_in(3 * MS) :
        pulses == 2 ? ticks_in(100 * US + 1) :
        executing ? ticks_in(65 * US) : 0;

    // No wait before a routine's word is longer than this, nor one after the routine.
    function [15:0] longest_wait(input [3:0] word);
        longest_wait = word == 0 ? ticks_in(41 * MS) :
                       word == 2 || word == 3 ? ticks_in(150 * US) :
                       POLLS ? ticks_in(8200 * US) : ticks_in(4200 * US);
    endfunction
    // Healing has no power-on wait, but may break into the wait after a word.
    localparam BEFORE_HEALING = TRANSFER + ticks_in(4200 * US) + 2 * TRANSFER;
    wire [15:0] longest = healing && sent == 0 ? longest_wait(WORDS) : longest_wait(sent);
    // The most that `waited` is when the present wait begins. A poll and a write may follow each.
    reg [16:0] wait_begins;
    integer word;
    always @* begin
        wait_begins = healing && sent == 0 ? BEFORE_HEALING : TRANSFER;
        for (word = 0; word < WORDS; word = word + 1)
            if (word < sent) wait_begins = wait_begins + longest_wait(word) + 2 * TRANSFER;
    end
    wire [16:0] into_wait = writing ? longest + TRANSFER + bus_ticks : count + (expired ? bus_ticks : 0);

    always @* begin
        // Pins move only at a tick.
        assert (phase < TICK && prescaler == phase && tick == (phase == TICK - 1));
        assert (since_rise[7:0] == phase && since_fall[7:0] == phase && since_write[7:0] == phase);
        assert (since_control[7:0] == phase && since_data[7:0] == phase);
        assert (!(rises || falls) || phase == 0);
        assert (e ? since_fall >= span(US) && quiet > 0 : since_rise >= span(US) || (pulses == 0 && since_rise == since_fall));
        assert (pulses != 0 || e || since_fall >> 8 == (quiet > 3 ? 3 : quiet));

        // The bus carries the word that its sender holds.
        assert (!(e && armed) && (!second || (!idle && !one_pulse && `WIRES == 4)));
        assert (step == 0 || step >= FULL_ROUTINE);
        assert (!writing || (lcd_rs == bus_rs && (starting || full)));
        assert (!(writing && e) || lcd_d == (second ? bus_data[3:0] : bus_data >> (8 - `WIRES)));
        assert (!full || {held_rs, held_data[7:4]} != (`WIRES == 4 ? 5'h03 : 5'h02));
        assert (!(full && starting) || (sent == 0 && idle && count == 0 && !expired));

        // The timer never runs ahead of the chip, and is set for at least what the chip needs.
        assert (count <= quiet && count <= longest && length + LAG <= longest);
        assert (expired ? count >= length + LAG : count < length || (count == length && phase == 0));
        if (wrote || (writing && (second || (e && !rises)))) assert (count <= (rises && second) && !expired);
        assert (writing || needed <= length + HEAD_START || needed <= quiet);
        assert (!(writing && armed) || needed <= quiet + 1 || told_ready);
        assert (pulses == WAKE_UPS || (pulses >= sent && !healing && !told_ready));
        assert (!was_slow || !starting || (healing && sent == 0));
        assert (!slow || (executing && (starting || was_slow)));

        // Three wake-up writes bring the chip's nibbles into step, whatever it was doing.
        if (`WIRES == 4) begin
            if (sent == 1) assert (!four_bit || !has_half || half == 3);
            if (sent == 2) assert (!four_bit || (has_half && half == 3));
            if (sent == WAKE_UPS) assert (!four_bit);
            if (sent >= LONE_PULSES) assert (four_bit && has_half == second);
            if (writing && second) assert (half == bus_data[7:4]);
        end

        // A poll follows a whole word, and the flag that it brings back is the chip's.
        assert (mid_read == (reading && second) && (POLLS || !rw));
`ifdef BUSY_FLAG
        assert (!reading || (sent > LONE_PULSES && !lcd_rs && (second || flag_sampled)));
        assert (flag_sampled ? flag_synchronised : !flag_synchronised || phase == 0);
        assert (flag_sampled || told_ready || pulses == 0);
`endif

        // The word in the latch is the one that is owed, and it is on its way.
        if (owed && !completes) assert (full && !reset_due && owed_word == {held_rs, held_data} && age <= waited);
        if (full && !starting && !reset_due) assert (owed && !completes && (writing || (idle && wait_over)));
        assert (in_start_up || !(reset_due || starting) || (healing && sent == 0 && idle && count == 0 && !expired));
        assert (reset_due || writes >= sent || writes == 7);

        // Every wait ends.
        if (reset_due) assert (waited < bus_ticks);
        else if (full && !starting) assert (waited <= (idle ? 0 : bus_ticks));
        else if (heal_due) assert (waited < BEFORE_HEALING);
        else assert (waited <= wait_begins + into_wait);

`ifdef HEAL_MS
        if (!starting) begin
            assert (heal_expired ? calm >= heal_length && calm < heal_length + bus_ticks
                                 : calm == heal_count && calm <= heal_length && (calm < heal_length || phase == 0));
            // A start-up is followed by `ready` before the next is due.
            assert (reset_due || full || heal_due || waited <= TRANSFER + count || calm <= count);
        end
`endif
    end
endmodule
