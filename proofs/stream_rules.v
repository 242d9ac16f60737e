// `lcd-stream` with every rule on it: the chip's, and its own two promises. Any input may come at
// any time, but for a word that would switch the display to the other bus width.

module stream_rules #(parameter CLOCKS_PER_US = 100, parameter WIRES = 4) (
    input wire clk,
    input wire rst,
    input wire offered,
    input wire rs,
    input wire [7:0] data,
    output wire tcycE, PWEH, E_low, tAS, tAH, tDSW, tH, power_on, wake_up, busy,
    // A word that is taken reaches the chip unchanged within 6 µs, unless a reset comes first.
    output wire delivered,
    // `ready` is back within 75 ms of the last word or reset.
    output wire ready_again
);
    wire valid = offered && {rs, data[7:4]} != (WIRES == 4 ? 5'h03 : 5'h02);
    wire ready, lcd_rs, lcd_e, completes;
    wire [WIRES-1:0] lcd_d;
    wire [8:0] word;
    lcd_stream dut (
        .clk(clk), .rst(rst), .valid(valid), .ready(ready), .rs(rs), .data(data),
        .lcd_rs(lcd_rs), .lcd_e(lcd_e), .lcd_d(lcd_d)
    );
    lcd_rules #(CLOCKS_PER_US, WIRES) lcd (
        clk, lcd_rs, lcd_e, lcd_d, completes, word,
        tcycE, PWEH, E_low, tAS, tAH, tDSW, tH, power_on, wake_up, busy
    );

    reg [7:0] phase = 0;
    reg [16:0] waited_us = 0;
    reg owed = 0;
    reg [8:0] owed_word = 0;
    wire us_ends = phase == CLOCKS_PER_US - 1;
    always @(posedge clk) begin
        phase <= us_ends ? 8'd0 : phase + 8'd1;
        waited_us <= rst || ready ? 17'd0 : waited_us + us_ends;
        owed <= !rst && (valid && ready || owed && !completes);
        if (valid && ready) owed_word <= {rs, data};
    end
    assign delivered = !owed || (waited_us <= 5 && (!completes || word == owed_word));
    assign ready_again = waited_us < 75000;
endmodule
