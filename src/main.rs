fn main() -> std::process::ExitCode {
    lcdgen::cli::main()
}
