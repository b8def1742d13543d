//! The guard before files, and their earlier versions.

use std::fs;
use std::path::Path;

use crate::project::{Content, FileError, Output, Stamp, Versions};

const MOTOR: &str = "model SMT-CD-R20-V4\nladder\nI01 --- --- (Q01)\ntest it\nscan\n";

fn write(path: &Path, content: Content, text: &str) -> Result<(), FileError> {
    Output::new(path, content, &[])?.write(text.as_bytes()).map(drop)
}

#[test]
fn nothing_replaces_a_file_that_is_worth_more() {
    let folder = tempfile::tempdir().unwrap();
    for (name, old, held) in [
        ("a.lad", MOTOR, Content::Program),
        ("copy.txt", MOTOR, Content::Program),
        ("mistyped.lad", "modle X\nladder", Content::Program),
        ("a.il", "LD X0\nEND", Content::Program),
        ("a.cli", "\0\0", Content::Program),
        ("a.xml", "<?xml version=\"1.0\"?><project><types/></project>", Content::Program),
        ("how.lad", "station A\nmodel SMT-CD-R20-V4\ntest it\nscan\n", Content::Tests),
        ("how.lad", "test never Q01\nscan\n", Content::Counterexamples),
        ("how.txt", "test it\nscan\n", Content::Tests),
        ("out.xml", "<?xml version=\"1.0\"?><testsuites/>", Content::Report),
    ] {
        for new in [Content::Report, Content::Counterexamples, Content::Tests, Content::Program] {
            let path = folder.path().join(name);
            fs::write(&path, old).unwrap();
            assert_eq!(write(&path, new, "new").is_ok(), new >= held, "{new:?} over {name}");
            assert_eq!(fs::read_to_string(&path).unwrap(), if new >= held { "new" } else { old });
        }
    }
}

#[test]
fn a_file_that_has_changed_since_it_was_read_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ron");
    let output = Output::new(&path, Content::Program, &[]).unwrap().expecting(Some(Stamp::of(b"read")));
    fs::write(&path, "reed").unwrap();
    assert!(matches!(output.write(b"mine"), Err(FileError::Changed(_))));
    assert_eq!(fs::read_to_string(&path).unwrap(), "reed");
}

#[test]
fn of_several_that_save_at_once_only_one_succeeds() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ron");
    fs::write(&path, "read").unwrap();
    let output = Output::new(&path, Content::Program, &[]).unwrap().expecting(Some(Stamp::of(b"read")));
    let output = &output.keeping(Versions::in_data_folder(folder.path()));
    let saved = std::thread::scope(|scope| {
        [b"a", b"b", b"c"]
            .map(|text| scope.spawn(move || output.write(text).is_ok()))
            .map(|run| run.join().unwrap())
    });
    assert_eq!(saved.into_iter().filter(|&is_saved| is_saved).count(), 1);
}

#[test]
fn the_last_twenty_versions_are_kept_newest_first() {
    let folder = tempfile::tempdir().unwrap();
    let (path, versions) = (folder.path().join("a.ron"), Versions::in_data_folder(folder.path()));
    let output = Output::new(&path, Content::Program, &[]).unwrap().keeping(versions.clone());
    (1..=25).for_each(|number| drop(output.write(number.to_string().as_bytes()).unwrap()));
    let kept: Vec<u32> = versions
        .of(&path)
        .iter()
        .map(|version| fs::read_to_string(&version.path).unwrap().parse().unwrap())
        .collect();
    assert_eq!(kept, (5..=24).rev().collect::<Vec<_>>());
}

#[cfg(unix)]
#[test]
fn links_stay_links_and_hide_no_program() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::write(at("a.lad"), MOTOR).unwrap();
    fs::hard_link(at("a.lad"), at("twin.lad")).unwrap();
    for (link, target) in [("out.xml", "a.lad"), ("new.csv", "missing.csv"), ("loop.csv", "loop.csv")] {
        std::os::unix::fs::symlink(target, at(link)).unwrap();
    }
    assert!(
        write(&at("out.xml"), Content::Report, "").is_err()
            && write(&at("out.xml"), Content::Program, "").is_err()
    );
    assert!(Output::new(&at("twin.lad"), Content::Program, &[&at("a.lad")]).is_err());
    assert!(write(&at("loop.csv"), Content::Report, "").is_err());
    write(&at("new.csv"), Content::Report, "rows").unwrap();
    assert!(["out.xml", "new.csv", "loop.csv"].map(at).iter().all(|link| link.is_symlink()));
    assert_eq!(["a.lad", "missing.csv"].map(|name| fs::read_to_string(at(name)).unwrap()), [MOTOR, "rows"]);
}

#[cfg(unix)]
#[test]
fn a_pipe_is_written_to_and_stays_a_pipe() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe.xml");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let read = std::thread::scope(|scope| {
        let reader = scope.spawn(|| fs::read_to_string(&pipe).unwrap());
        write(&pipe, Content::Report, "results").unwrap();
        reader.join().unwrap()
    });
    assert_eq!((read.as_str(), pipe.exists(), pipe.is_file()), ("results", true, false));
}
