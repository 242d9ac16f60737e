// Ways of counting that a simulator might fail to skip. PATTERN picks the one that shows on `o`.
module patterns #(parameter PATTERN = "prescale") (
    input clk, input reset_n, input [3:0] btn,
    output lcd_e, output lcd_rs, output [7:0] lcd_d, output [7:0] o
);
    // The display is watched, so a pattern on its pins has to be timed exactly. E stays low.
    assign {lcd_e, lcd_rs, lcd_d} = {2'b00, o};

    generate case (PATTERN)
        "accumulator": begin
            reg [31:0] phase = 0; reg [15:0] turns = 0; reg top = 0;
            always @(posedge clk) begin
                phase <= phase + 32'd4947802;
                top <= phase[31];
                if (phase[31] && !top) turns <= turns + 1;
            end
            assign o = turns[14:7];
        end
        "bit-clock": begin
            reg [31:0] fast = 0; reg [15:0] slow = 0;
            always @(posedge clk) fast <= fast + 1;
            always @(posedge fast[5]) slow <= slow + 1;
            assign o = {fast[26:24], slow[15:11]};
        end
        "coprime": begin
            reg [6:0] micro = 0; reg [9:0] baud = 0, milli = 0, count = 0; reg [3:0] samples = 0;
            always @(posedge clk) begin
                micro <= micro == 99 ? 0 : micro + 1;
                baud <= baud == 866 ? 0 : baud + 1;
                if (baud == 0) samples <= {samples, btn[3]};
                if (micro == 99) milli <= milli == 999 ? 0 : milli + 1;
                if (micro == 99 && milli == 999) count <= count + 1;
            end
            assign o = {&samples, count[6:0]};
        end
        "debounce": begin
            reg [7:0] samples = 0; reg [19:0] steady = 0; reg level = 0; reg [23:0] count = 0;
            always @(posedge clk) begin
                count <= count + 1;
                samples <= {samples, |btn};
                steady <= samples[7] == level ? 0 : steady + 1;
                if (samples[7] != level && &steady) level <= ~level;
            end
            assign o = {level, count[22:16]};
        end
        "ring": begin
            reg [2:0] state = 1; reg [23:0] count = 0;
            always @(posedge clk) begin
                state <= {state[1:0], state[2]};
                if (state[1]) count <= count + 1;
            end
            assign o = count[23:16];
        end
        "prescale": begin
            reg [6:0] micro = 0; reg [9:0] milli = 0, count = 0; reg tick = 0;
            always @(posedge clk) begin
                tick <= micro == 99;
                micro <= micro == 99 ? 0 : micro + 1;
                if (tick) milli <= milli == 999 ? 0 : milli + 1;
                if (tick && milli == 999) count <= count + 1;
            end
            assign o = count[7:0];
        end
        "pwm": begin
            reg [7:0] ramp = 0; reg [26:0] count = 0;
            always @(posedge clk) begin
                ramp <= ramp + 1;
                count <= count + 1;
            end
            assign o = {count[22:16], ramp < count[26:19]};
        end
        "ripple": begin
            reg half = 0, quarter = 0, eighth = 0; reg [19:0] count = 0;
            always @(posedge clk) half <= ~half;
            always @(posedge half) quarter <= ~quarter;
            always @(negedge quarter or negedge reset_n) if (!reset_n) eighth <= 0; else eighth <= ~eighth;
            always @(posedge eighth) count <= count + 1;
            assign o = count[19:14];
        end
        "overwrite": begin
            reg [7:0] cells [0:3]; reg [23:0] count = 0;
            always @(posedge clk) begin
                count <= count + 1;
                cells[count[23:22]] <= " ";
                if (btn[3]) cells[count[23:22]] <= "*";
            end
            assign o = cells[count[21:20]];
        end
        // This one leaves nothing to skip, once BTN0 is down.
        "lfsr": begin
            reg [30:0] noise = 1; reg [7:0] sample = 0; reg [23:0] count = 0;
            always @(posedge clk) begin
                count <= count + 1;
                if (btn[0]) noise <= {noise, noise[30] ^ noise[27]};
                if (&count[15:0]) sample <= noise;
            end
            assign o = sample;
        end
        "hash": begin
            reg [30:0] noise = 1; reg [7:0] sample = 0; reg [23:0] count = 0;
            always @(posedge clk) begin
                count <= count + 1;
                if (btn[0]) noise <= {noise[29:0], noise[30] ^ noise[27]} + (noise >> 7);
                if (&count[15:0]) sample <= noise;
            end
            assign o = sample;
        end
    endcase endgenerate
endmodule
