//! Random designs, all with the same ports.

use fastrand::Rng;

/// `watched` changes seldom, so that there is time to skip. `state` shows everything else.
const HEAD: &str =
    "module top(input clk, input go, input [7:0] in, output [2:0] watched, output [63:0] state);\n";

struct Writer {
    random: Rng,
    /// Those of the registers, which are `r0` and up.
    widths: Vec<u32>,
}

impl Writer {
    fn new(seed: u64, widths: &[u32]) -> Self {
        let mut random = Rng::with_seed(seed);
        let widths = (0..random.usize(2..7))
            .map(|_| widths[random.usize(..widths.len())])
            .collect();
        Self { random, widths }
    }

    fn register(&mut self) -> (String, u32) {
        let index = self.random.usize(..self.widths.len());
        (format!("r{index}"), self.widths[index])
    }

    /// A count that a register of `width` bits soon reaches.
    fn count(&mut self, width: u32) -> u64 {
        self.random.u64(..1 << width.min(9))
    }

    fn condition(&mut self) -> String {
        let ((r, width), (other, _)) = (self.register(), self.register());
        let (count, small) = (self.count(width), self.random.u32(1..40));
        let low = self.random.u32(width / 2..width);
        let slice = format!("{r}[{}:{low}]", self.random.u32(low..width));
        match self.random.u32(..19) {
            0..=2 => format!("{r} == {count}"),
            3 => format!("{r} < {count}"),
            4 => format!("{r} > {count}"),
            5 => format!("{r} >= {other}"),
            6 => format!("{r} + {small} == {other}"),
            7 => format!("{r}[{low}]"),
            8 => format!("&{r}"),
            9 => format!("{slice} == {}", small % 4),
            10 => format!("{slice} {} {}", ["<", ">"][count as usize % 2], small % 4),
            11 => format!("{r} % {} == {}", small + 9, small % 9),
            12 => format!("{r} / {small} == {}", count % 8),
            13 => format!("$signed({r}) < -{small}"),
            14 => format!("&({r} | ~{width}'d{count})"),
            15 => format!("({r} & {other}) == {}", count % 8),
            16 => format!("in[{}]", small % 7),
            17 => format!("({}) && !({})", self.condition(), self.condition()),
            _ => format!("({}) || ({})", self.condition(), self.condition()),
        }
    }

    fn next_value(&mut self, r: &str, width: u32) -> String {
        let ((other, _), count, small) =
            (self.register(), self.count(width), self.random.u32(2..9));
        match self.random.u32(..18) {
            0..=4 => format!("{r} + 1"),
            5 => format!("{r} - 1"),
            6 => format!("{r} + {small}"),
            7 | 8 => count.to_string(),
            9 => other,
            10 => format!("{other} + {small}"),
            11 => format!("({r} + 1) % {}", count + 1),
            12 => format!("{r} + {other}"),
            13 => format!(
                "{{{r}[{}:{half}], {r}[{}:0] + 1'b1}}",
                width - 1,
                width / 2 - 1,
                half = width / 2
            ),
            14 => format!("memory[{other}[1:0]]"),
            15 => format!("~{r}"),
            _ => r.to_owned(),
        }
    }

    fn statement(&mut self, r: &str, width: u32) -> String {
        match self.random.u32(..7) {
            0 | 1 => format!("{r} <= {};", self.next_value(r, width)),
            2 => format!("{r} <= {r} == {} ? 0 : {r} + 1;", self.count(width)),
            3 => format!(
                "begin if ({}) {} end",
                self.condition(),
                self.statement(r, width)
            ),
            _ => format!(
                "begin if ({}) {r} <= {}; else {} end",
                self.condition(),
                self.next_value(r, width),
                self.statement(r, width)
            ),
        }
    }

    /// Verilog decides the width and the sign of each part by its surroundings.
    fn expression(&mut self, depth: u32) -> String {
        let (r, width) = self.register();
        if depth == 0 {
            return match self.random.u32(..6) {
                0 => format!("{width}'sd{}", self.count(width)),
                1 => format!("{r}[{}:{}]", width - 1, self.random.u32(..width)),
                2 | 3 => format!("$signed({r})"),
                _ => r,
            };
        }
        let (a, b) = (self.expression(depth - 1), self.expression(depth - 1));
        let binary = "+ - * & | ^ ~^ == != < <= > >= && ||"
            .split(' ')
            .collect::<Vec<_>>();
        let text = match self.random.u32(..12) {
            0 => format!(
                "{}{a}",
                ["-", "~", "!", "&", "|", "^", "~^"][self.random.usize(..7)]
            ),
            1 => format!("{a} {} ({b} | 2'sd1)", ["/", "%"][self.random.usize(..2)]),
            2 | 3 => format!(
                "{a} {} {r}[{}:0]",
                ["<<", ">>", ">>>"][self.random.usize(..3)],
                (width - 1).min(6)
            ),
            4 => format!("{r}[0] ? {a} : {b}"),
            5 => format!("{{{a}, {b}}}"),
            6 => format!("{r}[in % {} +: 2]", width - 1),
            _ => format!("{a} {} {b}", binary[self.random.usize(..binary.len())]),
        };
        format!("({text})")
    }

    fn module(&mut self, body: &str, watched: &str, more_state: &str) -> String {
        let mut text = HEAD.to_owned();
        let mut state = more_state.to_owned();
        for (index, width) in self.widths.clone().into_iter().enumerate() {
            text += &format!("reg [{}:0] r{index} = {};\n", width - 1, self.count(width));
            state += &format!(" ^ r{index} << {} ^ r{index} >> 64", index * 9);
        }
        format!("{text}{body}assign watched = {watched};\nassign state = {state};\nendmodule\n")
    }
}

/// Counters that feed, stop and clock each other, with a memory and a latch.
pub fn counting(seed: u64) -> String {
    let mut writer = Writer::new(seed, &[2, 3, 4, 5, 7, 8, 8, 10, 12, 16, 32, 64, 70]);
    let mut body = "reg [7:0] memory [0:3];\n\
        initial begin memory[0] = 3; memory[1] = 0; memory[2] = 200; memory[3] = 9; end\n\
        reg [7:0] latched = 0, sampled = 0;\n"
        .to_owned();
    for (index, width) in writer.widths.clone().into_iter().enumerate() {
        let r = format!("r{index}");
        let head = match writer.random.u32(..10) {
            0 => "@(negedge clk)".to_owned(),
            1 if index > 0 => format!("@(posedge r{}[1])", index - 1),
            2 => format!("@(posedge clk or posedge in[7]) if (in[7]) {r} <= 1; else"),
            _ => "@(posedge clk)".to_owned(),
        };
        body += &format!("always {head} if (go) {}\n", writer.statement(&r, width));
    }
    let (address, data, held) = (
        writer.register().0,
        writer.register().0,
        writer.register().0,
    );
    body += &format!(
        "always @(posedge clk) if ({address} == 2) memory[in[1:0]][5:0] <= {data};\n\
         always @* if (in[6]) latched = {held};\n\
         always @(posedge clk) if (in[5]) sampled <= latched;\n"
    );
    let (first, second) = (writer.condition(), writer.condition());
    let watched = format!("{{sampled == 7, ({first}) && in[0], ({second}) && in[1]}}");
    writer.module(&body, &watched, "{sampled, latched, memory[1], 32'd0}")
}

/// Every operator, on words of many widths, signed and not.
pub fn calculating(seed: u64) -> String {
    let mut writer = Writer::new(seed, &[2, 5, 8, 31, 32, 33, 63, 64, 65, 100]);
    let (mut body, mut state) = (String::new(), "0".to_owned());
    for index in 0..writer.widths.len() {
        let (depth, width) = (writer.random.u32(1..4), writer.widths[index]);
        body += &format!(
            "reg [{}:0] y{index} = 0;\n\
             always @(posedge clk) y{index} <= {};\n\
             always @(posedge clk) r{index} <= {{r{index}, in}} ^ r{index} >> {};\n",
            width - 1,
            writer.expression(depth),
            index + 1
        );
        state += &format!(" ^ y{index} ^ y{index} >> 64");
    }
    writer.module(&body, "0", &state)
}

/// Free-running registers of every law, which inputs reset, hold, seed and sample.
pub fn orbiting(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let width = [7, 12, 16, 32, 48][random.usize(..5)];
    let (top, taps) = (width - 1, random.u64(..) | 1);
    let step = match random.u32(..if width > 16 { 5 } else { 7 }) {
        0 => format!("{{a[{}:0], a[{top}] ^ ^(a & {taps})}}", top - 1),
        1 => format!("{{a[{}:0], a[{top}] ~^ a[2]}}", top - 1),
        2 => format!("a[0] ? a >> 1 ^ (1'b1 << {top} | {}) : a >> 1", taps as u16),
        3 => format!("a * {} + 12345", taps as u16 / 4 * 4 + 1),
        4 => "a ^ a << 3 ^ a >> 5".to_owned(),
        5 => format!("a == 0 ? 1 : {{a[{}:0], a[{top}] ^ a[3]}}", top - 1),
        _ => "a * a + a[5:1] + 3".to_owned(),
    };
    let enable = ["1", "!in[1]", "slow[2:0] == 0"][random.usize(..3)];
    let edges = ["", " or posedge in[7]"][random.usize(..2)];
    format!(
        "{HEAD}reg [{top}:0] a = 1; reg [3:0] near = 0, far = 0, held = 0; reg [11:0] slow = 0; reg [2:0] seen = 0;
         always @(posedge clk{edges}) if (in[7]) a <= 5; else if (in[0] && in[2]) a <= slow; else if ({enable}) a <= {step};
         always @(posedge clk) begin
           near <= a % 11; far <= near ^ a[3:0]; slow <= slow + 1;
           if (in[3]) held <= far;
           if (slow == 99) seen <= near[2:0] ^ held[2:0];
         end
         assign watched = seen, state = {{a, near, far, held}};
         endmodule\n"
    )
}
