library ieee; use ieee.std_logic_1164.all; USES
entity dut is
  port (clk, rst : in std_logic; n, a, b : in std_logic_vector(7 downto 0); y : out std_logic_vector(31 downto 0));
end;
architecture r of dut is
BODY
end;

library ieee; use ieee.std_logic_1164.all, ieee.numeric_std.all;
entity top is
  port (clk : in std_logic; lcd_e, lcd_rs : out std_logic; lcd_d : out std_logic_vector(3 downto 0);
        y : out std_logic_vector(31 downto 0));
end;
architecture r of top is
  signal n : unsigned(7 downto 0) := x"00";
  signal a : unsigned(7 downto 0) := x"93";
  signal b : unsigned(7 downto 0) := x"05";
  signal rst : std_logic := '1';
begin
  lcd_e <= '0'; lcd_rs <= '0'; lcd_d <= "0000";
  process (clk) begin
    if rising_edge(clk) then
      n <= n + 1;
      a <= resize(a * 37, 8) + 11;
      b <= resize(b * 13, 8) + 71;
      if n = 0 or n = 30 then rst <= '1'; else rst <= '0'; end if;
    end if;
  end process;
  dut : entity work.dut port map (clk, rst, std_logic_vector(n), std_logic_vector(a), std_logic_vector(b), y);
end;
