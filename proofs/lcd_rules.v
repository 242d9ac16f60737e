// The HD44780's rules with `safe` timing, judged from the pins alone. Each output is low in a
// clock in which its rule is broken. It knows nothing of the design, and only follows writes.

// How long ago something happened. The microseconds stop at 65 ms, and the nanoseconds at 2 µs.
module stopwatch #(parameter CLOCKS_PER_US = 100) (
    input wire clk,
    input wire happens,
    output wire [15:0] us,
    output wire [11:0] ns
);
    reg [15:0] counted_us = 0;
    reg [7:0] counted_clocks = 0;
    wire [7:0] clocks = happens ? 8'd0 : counted_clocks;
    wire wraps = clocks == CLOCKS_PER_US - 1;
    assign us = happens ? 16'd0 : counted_us;
    assign ns = us > 1 ? 2000 : (us[0] ? 1000 : 0) + clocks * (1000 / CLOCKS_PER_US);
    always @(posedge clk) begin
        counted_clocks <= wraps ? 8'd0 : clocks + 8'd1;
        counted_us <= wraps && !(&us) ? us + 16'd1 : us;
    end
endmodule

module lcd_rules #(parameter CLOCKS_PER_US = 100, parameter WIRES = 4) (
    input wire clk,
    input wire rs,
    input wire e,
    input wire [WIRES-1:0] d,
    // A whole word reaches the chip in this clock.
    output wire completes,
    output wire [8:0] word,
    output wire tcycE, PWEH, E_low, tAS, tAH, tDSW, tH, power_on, wake_up, busy
);
    reg was_rs = 0, was_e = 0;
    reg [WIRES-1:0] was_d = 0;
    always @(posedge clk) {was_rs, was_e, was_d} <= {rs, e, d};
    wire rises = e && !was_e, falls = !e && was_e;
    wire rs_moves = rs != was_rs, d_moves = d != was_d;

    wire [15:0] fall_us;
    wire [11:0] rise_ns, fall_ns, rs_ns, d_ns;
    stopwatch #(CLOCKS_PER_US) since_rise (.clk(clk), .happens(rises), .us(), .ns(rise_ns));
    stopwatch #(CLOCKS_PER_US) since_fall (.clk(clk), .happens(falls), .us(fall_us), .ns(fall_ns));
    stopwatch #(CLOCKS_PER_US) since_rs (.clk(clk), .happens(rs_moves), .us(), .ns(rs_ns));
    stopwatch #(CLOCKS_PER_US) since_d (.clk(clk), .happens(d_moves), .us(), .ns(d_ns));
    reg [11:0] cycle_ns = 0;
    always @(posedge clk) cycle_ns <= rise_ns + 1000 / CLOCKS_PER_US;

    assign tcycE = !rises || cycle_ns >= 1200;
    assign PWEH = !falls || rise_ns >= 480;
    assign E_low = !rises || fall_ns >= 450;
    assign tAS = !rises || rs_ns >= 60;
    assign tAH = !rs_moves || (!e && fall_ns >= 20);
    assign tDSW = !falls || d_ns >= 195;
    assign tH = !d_moves || fall_ns >= 10;

    // The chip's interface. On four wires it may start in any state: in a proof these registers
    // have no initial value.
    reg four_bit, has_half;
    reg [3:0] half;
`ifndef FORMAL
    initial {four_bit, has_half, half} = 0;
`endif
    wire in_halves = WIRES == 4 && four_bit;
    wire [7:0] on_pins = was_d << (8 - WIRES);
    assign completes = falls && (!in_halves || has_half);
    assign word = {was_rs, in_halves ? {half, on_pins[7:4]} : on_pins};

    // The pulses so far, up to three, and the microseconds that the last one keeps the chip busy.
    reg [1:0] pulses = 0;
    reg [11:0] busy_us = 0;
    always @(posedge clk)
        if (falls) begin
            pulses <= pulses + (pulses != 3);
            busy_us <= !completes ? 0 : word < 4 ? 3000 : 65;
            has_half <= !completes;
            half <= on_pins[7:4];
            if (completes && word[8:5] == 4'b0001) four_bit <= !word[4];
        end

    assign power_on = !rises || pulses != 0 || fall_us >= 40000;
    assign wake_up = !rises || (pulses == 1 ? fall_us > 4100 : pulses != 2 || fall_us > 100);
    assign busy = !rises || fall_us >= busy_us;
endmodule
