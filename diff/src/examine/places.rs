//! Keeping up with a bug's places while the user edits the source.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use ladle_records::{Location, Place, content_id};

use crate::project::Project;

/// The folder from which an engine names its files.
static ROOT: LazyLock<PathBuf> = LazyLock::new(|| Project::load().unwrap_or_default().root);

/// Notes what stands around each of `lines` now.
pub(super) fn location_of(lines: Vec<Place>, likeliest: BTreeSet<Place>) -> Location {
    let around = |place: &Place| surroundings(&source(place)?).nth(place.line as usize - 1);
    Location { surroundings: lines.iter().map(around).collect(), lines, likeliest }
}

/// `earlier` in the source as it is now. None if one of its places has been edited.
pub(crate) fn follow(earlier: &Location) -> Option<Location> {
    let (mut now, mut files) = (earlier.clone(), HashMap::new());
    for (place, around) in now.lines.iter_mut().zip(&earlier.surroundings) {
        let Some(around) = around else { continue };
        let read = || source(place).map(|source| Vec::from_iter(surroundings(&source)));
        let all = files.entry(place.file.clone()).or_insert_with(read).as_ref()?;
        let alike = (1_u32..).zip(all).filter(|(_, other)| *other == around);
        place.line = alike.map(|(line, _)| line).min_by_key(|line| line.abs_diff(place.line))?;
    }
    // Any other line is taken to have moved with the nearest place.
    let moved = |place: &Place| {
        let pairs = earlier.lines.iter().zip(&now.lines).filter(|it| it.0.file == place.file);
        let nearest = pairs.min_by_key(|(old, _)| old.line.abs_diff(place.line));
        let line =
            nearest.map(|(old, new)| place.line.saturating_add(new.line).saturating_sub(old.line));
        Place { line: line.unwrap_or(place.line), ..place.clone() }
    };
    Some(Location { likeliest: earlier.likeliest.iter().map(moved).collect(), ..now })
}

fn source(place: &Place) -> Option<String> {
    let path = Some(ROOT.join(&place.file)).filter(|path| path.is_file() && place.line > 0)?;
    fs::read_to_string(path).ok()
}

/// For each line, a hash of it and its two neighbours.
fn surroundings(source: &str) -> impl Iterator<Item = String> + use<'_> {
    let lines = Vec::from_iter([""].into_iter().chain(source.lines().map(str::trim)).chain([""]));
    (2..lines.len()).map(move |last| content_id(&lines[last - 2..=last]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_moves_with_its_text_and_is_lost_with_it() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("parser.js");
        let at = |line| Place { file: file.to_str().unwrap().into(), line };
        let elsewhere = Place { file: "no such file".into(), line: 7 };
        fs::write(&file, "a\n}\nb\n}\nc").unwrap();
        let location = location_of(vec![at(4), elsewhere.clone()], [at(3), at(4)].into());
        fs::write(&file, "new\nnew\na\r\n}\r\n  b\r\n  }\r\n  c").unwrap();
        assert_eq!(follow(&location).unwrap().lines, [at(6), elsewhere]);
        assert_eq!(follow(&location).unwrap().likeliest, [at(5), at(6)].into());
        fs::write(&file, "a\n}\nb\n};\nc").unwrap();
        assert_eq!(follow(&location), None);
    }
}
