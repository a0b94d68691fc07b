//! `gcad new`.

use std::io::Write;
use std::path::{Path, PathBuf};

use gcad_core::program::Program;
use gcad_core::source::{Files, MemoryFiles};
use gcad_core::text::{printable, shortened};

use super::{Exit, Failure, console};

/// The path under `examples/` and the text of every example and library.
static BUNDLED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

const LIBRARY: &str = "lib";
/// The folder of the drawing and the schedule that `gcad import` is tried on.
const IMPORT: &str = "import";

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gcad new                list the examples
  gcad new hotel          write hotel.gcad here, with the libraries that it includes
  gcad new lib my-flat    write the whole furniture library into my-flat/lib")]
pub(super) struct Arguments {
    /// The example to write, or `lib` for all the libraries [default: list them]
    name: Option<String>,
    /// The folder to write into [default: this one]
    folder: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let Some(name) = arguments.name else { return console::print(list()).map(|()| Exit::Done) };
    let name = name.trim_end_matches(".gcad").trim_end_matches('/');
    let folder = arguments.folder.unwrap_or_default();
    let within = |name: &str| {
        BUNDLED.iter().filter(|(path, _)| Path::new(path).starts_with(name)).copied().collect()
    };
    let word = |path: &str| crate::paths::shell_word(&folder.join(path));
    let (wanted, next): (Vec<_>, _) = match name {
        LIBRARY => (within(LIBRARY), None),
        IMPORT => {
            let files: Vec<_> = within(IMPORT);
            let words: Vec<_> = files.iter().map(|(path, _)| word(path)).collect();
            (files, Some(format!("import {} --out surgery.gcad", words.join(" "))))
        }
        _ => {
            let path = find(name)?;
            let (needed, has_goal) = with_includes(path).map_err(Failure::usage)?;
            let next = match has_goal {
                true => format!("run {}", word(path)),
                false => format!("export {} --out model.glb", word(path)),
            };
            (needed, (!is_library(path)).then_some(next))
        }
    };

    let is_changed = |&&(path, text): &&(&str, &str)| {
        folder.join(path).exists()
            && !std::fs::read(folder.join(path)).is_ok_and(|held| held == text.as_bytes())
    };
    if let Some((path, _)) = wanted.iter().find(is_changed) {
        let path = folder.join(path);
        return Err(Failure::usage(format!(
            "{} is there already and differs, so nothing was written. Name another folder: gcad new {name} FOLDER",
            path.display()
        )));
    }
    let mut report = String::new();
    for (path, text) in wanted
        .into_iter()
        .map(|(path, text)| (folder.join(path), text))
        .filter(|(path, _)| !path.exists())
    {
        write_new(&path, text)
            .map_err(|error| Failure::usage(format!("cannot write {}: {error}", path.display())))?;
        report += &format!("Wrote {}\n", printable(&path.to_string_lossy()));
    }
    if let Some(command) = next {
        report += &format!("Try it with: gcad {command}\n");
    }
    console::print(report).map(|()| Exit::Done)
}

fn programs() -> impl Iterator<Item = (&'static str, &'static str)> {
    BUNDLED.iter().copied().filter(|(path, _)| path.ends_with(".gcad"))
}

fn name_of(path: &str) -> &str {
    path.trim_end_matches(".gcad")
}

fn is_library(path: &str) -> bool {
    Path::new(path).starts_with(LIBRARY)
}

/// The example with this name. Its folder may be left out where that is clear.
fn find(name: &str) -> Result<&'static str, Failure> {
    let paths = || programs().map(|(path, _)| path);
    let short: Vec<_> =
        paths().filter(|path| name_of(path).rsplit('/').next() == Some(name)).collect();
    match (paths().find(|path| name_of(path) == name), &short[..]) {
        (Some(path), _) | (None, &[path]) => Ok(path),
        (None, []) => {
            Err(Failure::usage(format!("there is no example named {name}; `gcad new` lists them")))
        }
        (None, _) => Err(Failure::usage(format!(
            "{name} could be {}",
            short.iter().map(|path| name_of(path)).collect::<Vec<_>>().join(" or ")
        ))),
    }
}

/// An example and the files that it includes, and whether it has a goal.
fn with_includes(path: &str) -> std::io::Result<(Vec<(&'static str, &'static str)>, bool)> {
    let mut files = MemoryFiles::default();
    BUNDLED.iter().for_each(|&(path, text)| files.insert(path, text));
    let program = Program::load(Path::new(path), &files)?;
    let bundled = |used: &Path| {
        BUNDLED.iter().find(|(path, _)| files.identity(used) == Path::new(path)).copied()
    };
    Ok((
        program.sources().files().iter().filter_map(|file| bundled(file.path())).collect(),
        program.has_goal(),
    ))
}

fn write_new(path: &Path, text: &str) -> std::io::Result<()> {
    std::fs::create_dir_all(path.parent().unwrap_or(Path::new("")))?;
    std::fs::File::create_new(path)?.write_all(text.as_bytes())
}

/// Each name with the first sentence of its opening comment. Those in folders come last.
fn list() -> String {
    let mut examples: Vec<_> = programs().collect();

    examples.sort_by_key(|&(path, _)| (is_library(path), path.contains('/')));
    let width = examples.iter().map(|(path, _)| name_of(path).len()).max().unwrap_or(0);
    let room = console::terminal_size()
        .map_or(usize::MAX, |(columns, _)| columns.saturating_sub(width + 2).max(20));
    let row = |(path, text): (&str, &str)| {
        let comment =
            text.lines().map_while(|line| line.strip_prefix("; ")).collect::<Vec<_>>().join(" ");
        let sentence = comment.split(". ").next().unwrap_or_default().trim_end_matches('.');
        format!("{:width$}  {}\n", name_of(path), shortened(sentence, room))
    };
    examples.into_iter().map(row).collect::<String>()
        + "\nWrite one with: gcad new NAME [FOLDER]\nFor a DXF outline and a room schedule to import: gcad new import\n"
}
