fn main() -> std::process::ExitCode {
    rungsmith::main()
}
