//! Usage: `modeller SCENE OUTPUT [PLUGIN...]`, which writes `OUTPUT.svg` and `OUTPUT.obj`.

use std::process::ExitCode;

use zeroset_plugin::Registry;

fn run(arguments: &[String]) -> Result<(), String> {
    let [scene, output, plugins @ ..] = arguments else {
        return Err("usage: modeller SCENE OUTPUT [PLUGIN...]".into());
    };
    let mut registry = Registry::default();
    let failures: Vec<_> = plugins.iter().filter_map(|plugin| registry.load(plugin).err()).collect();
    failures.iter().chain(&registry.load_from_environment()).for_each(|failure| eprintln!("warning: {failure}"));
    let text = std::fs::read_to_string(scene).map_err(|error| format!("cannot read {scene}: {error}"))?;
    let figures = zeroset_modeller::model(&text, &registry).map_err(|error| format!("{scene}: {error}"))?;
    figures.iter().for_each(|figure| println!("{}: {}", figure.name, figure.note));
    for (extension, content) in [("svg", zeroset_modeller::svg(&figures)), ("obj", zeroset_modeller::obj(&figures))] {
        let file = format!("{output}.{extension}");
        std::fs::write(&file, content).map_err(|error| format!("cannot write {file}: {error}"))?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into()).collect();
    run(&arguments)
        .inspect_err(|message| eprintln!("error: {message}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
