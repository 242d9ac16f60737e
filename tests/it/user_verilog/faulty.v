// Writes "Hi" at 10 MHz, correctly if `fault` is 0, and otherwise with the mistake that it names.
module faulty (
    input  wire         clk,
    input  wire [159:0] fault,
    output wire         lcd_rs,
    output wire         lcd_rw,
    output wire         lcd_e,
    inout  wire [3:0]   lcd_d
);
    // A word is a kind and a byte. Words of 0 are skipped.
    localparam [3:0] TEXT = 1, NIBBLE = 2, POLL = 3, READ = 4;
    localparam [47:0] WAKE = 48'h230_230_230_220;
    localparam [35:0] START = 36'h028_00C_001;
    localparam [23:0] HI = 24'h148_169;
    localparam LAST = 15;

    // Times are in clocks.
    integer power_on, wake_wait, clear_wait, byte_wait, setup, high, hold;
    reg [12*LAST+11:0] script;
    always @* begin
        script = {WAKE, START, HI};
        {power_on, wake_wait, clear_wait, byte_wait} = {32'd410_000, 32'd42_000, 32'd31_000, 32'd700};
        {setup, high, hold} = {32'd2, 32'd6, 32'd6};
        case (fault)
            "E stuck low":        high = 0;
            "no power-on wait":   power_on = 10;
            "hasty wake-up":      wake_wait = 1000;
            "no waits":           byte_wait = 100;
            "no wait for Clear":  clear_wait = 700;
            "no setup":           setup = 0;
            "no hold":            hold = 0;
            "short pulse":        high = 2;
            "short cycle":        {setup, hold} = {32'd1, 32'd1};
            "no start-up":        script = HI;
            "display off":        script = {WAKE, 24'h028_001, HI};
            "one line":           script = {WAKE, 36'h020_00C_001, HI};
            "lines set late":     script = {WAKE, 48'h020_00C_001_028, HI};
            "stray nibble":       script = {WAKE, START, 12'h280, HI, HI};
            "off screen":         script = {WAKE, START, 12'h0A4, HI};
            "no such address":    script = {WAKE, START, 12'h0B0, HI};
            "rows of a 20x4":     script = {WAKE, START, 12'h094, HI, 12'h0D4, HI};
            "text after a glyph": script = {WAKE, START, 24'h040_11F, HI, HI};
            "read after write":   script = {WAKE, START, HI, 12'h400};
            "drives in a read":   script = {WAKE, START, HI, 12'h300};
            "hasty polling":      script = {WAKE, START, HI, 12'h300};
            default:              ;
        endcase
    end

    integer clocks = 0, step = 0;
    reg powered = 0, second = 0;
    wire [11:0] word = step > LAST ? 0 : script[12*(LAST-step) +: 12];
    wire [3:0] kind = word[11:8];
    wire polls_for_ever = fault == "hasty polling" && kind == POLL;
    wire ends_word = second || kind == NIBBLE;
    wire [31:0] fall = setup + (polls_for_ever ? 1 : high);
    wire [31:0] pause = !ends_word ? 0 : kind == NIBBLE ? wake_wait : word == 1 ? clear_wait : byte_wait;

    always @(posedge clk) begin
        clocks <= clocks + 1;
        if (!powered) begin
            if (clocks == power_on) {powered, clocks} <= {1'b1, 32'd0};
        end else if (word == 0) begin
            clocks <= 0;
            if (step <= LAST) step <= step + 1;
        end else if (clocks + 1 >= fall + hold + pause) begin
            clocks <= 0;
            second <= !ends_word;
            if (ends_word && !polls_for_ever) step <= step + 1;
        end
    end

    wire sending = powered && word != 0 && clocks < fall + hold;
    wire late = fault == "late data" && clocks + 1 < fall;
    wire [3:0] nibble = !sending || late ? 0 : second ? word[3:0] : word[7:4];
    wire [3:0] mirrored = {nibble[0], nibble[1], nibble[2], nibble[3]};
    wire floats = fault == "floating data" || (lcd_rw && fault != "drives in a read");

    assign lcd_e  = sending && clocks >= setup && clocks < fall;
    assign lcd_rs = sending && (kind == TEXT || kind == READ);
    assign lcd_rw = sending && (kind == POLL || kind == READ);
    assign lcd_d  = floats ? 4'bz : fault == "reversed data" ? mirrored : nibble;
endmodule
