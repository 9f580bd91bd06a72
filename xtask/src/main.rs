//! `cargo xtask TASK` does all that the project asks of Cargo beyond a build. Each task has a
//! module, and `tools` installs what they need.

mod accept;
mod bench;
mod demo;
mod screenshot;
mod ship;
mod test;
mod tools;

use std::process::ExitCode;

const USAGE: &str = "\
usage: cargo xtask TASK

  demo     build both plugins, and bounce the demo piece through the CLAP to target/demo.wav
  bundle   build both plugins into target/bundled
  install  put both plugins and the command in your own folders
  uninstall
           take them out again; presets stay
  dist     zip them with the manual and the licences, in target/dist
  test     install what the tests need, then check the code and run them
  accept [CHECK]...
           the checks that need other programs; with no names, all of them
  screenshot FILE.png
           draw the editor in mid-song; docs/testing.md has its options
  bench [PART]... [--voice FILE]
           time the choir beside Csound and a bare kernel, and then the plugin;
           docs/measurements.md has the parts";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let result = match arguments[..] {
        ["demo"] => demo::run(),
        ["bundle"] => ship::bundle().map(drop),
        ["install"] => ship::install(),
        ["uninstall"] => ship::uninstall(),
        ["dist"] => ship::dist(),
        ["test"] => test::run(),
        ["accept", ref checks @ ..] => accept::run(checks),
        ["screenshot", ref arguments @ ..] => screenshot::run(arguments),
        ["bench", ref arguments @ ..] => bench::run(arguments),
        ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    result
        .inspect_err(|error| eprintln!("xtask: {error:#}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
