// Another solution to the slot machine lab: spaces around its bars, and a free-running clock of about 1 Hz.
module lab5 (input clk, input reset_n, input [3:0] usr_sw, output LCD_RS, LCD_RW, LCD_E, output [3:0] LCD_D);
    localparam HALF = 50_000;
    reg [19:0] ticks = 0;
    reg [11:0] settling = 0;
    reg slow = 0;
    reg [3:0] steady = 15;
    always @(posedge clk) begin
        ticks <= ticks == HALF - 1 ? 0 : ticks + 1;
        if (ticks == HALF - 1) slow <= !slow;
        settling <= steady == usr_sw ? 0 : settling + 1;
        if (settling == 2000) steady <= usr_sw;
    end

    reg [3:0] down = 0;
    reg cheated = 0;
    always @(posedge clk)
        if (!reset_n) {down, cheated} <= 0;
        else begin
            down <= down | ~steady;
            if ((down & steady) != 0 || down[3:1] != 0 && !down[0]) cheated <= 1;
        end

    reg [3:0] left = 1, middle = 9, right = 4;
    reg odd = 0;
    wire [3:0] next_left = left == 9 ? 1 : left + 1;
    wire [3:0] next_middle = middle == 1 ? 9 : middle - 1;
    wire [3:0] next_right = right > 7 ? right - 7 : right + 2;
    always @(posedge slow or negedge reset_n)
        if (!reset_n) {left, middle, right, odd} <= {4'd1, 4'd9, 4'd4, 1'b0};
        else if (down[0]) begin
            odd <= !odd;
            if (!down[3]) left <= next_left;
            if (!down[2] && odd) middle <= next_middle;
            if (!down[1]) right <= next_right;
        end

    reg [127:0] row_A;
    reg [127:0] row_B;
    always @* begin
        row_A = {" | ", 4'h3, next_left, " | ", 4'h3, next_middle, " | ", 4'h3, next_right, " |  "};
        row_B = {" | ", 4'h3, left, " | ", 4'h3, middle, " | ", 4'h3, right, " |  "};
        if (cheated) begin
            row_A = "     ERROR      ";
            row_B = "  game stopped  ";
        end else if (down == 15) begin
            row_A = "     Loser!     ";
            if (left == middle || left == right || middle == right) row_A = "   Free Game!   ";
            if (left == middle && left == right) row_A = "   Jackpots!    ";
            row_B = "   Game over    ";
        end
    end
    LCD_module lcd (.clk(clk), .reset(!reset_n), .row_A(row_A), .row_B(row_B), .LCD_E(LCD_E), .LCD_RS(LCD_RS), .LCD_RW(LCD_RW), .LCD_D(LCD_D));
endmodule
