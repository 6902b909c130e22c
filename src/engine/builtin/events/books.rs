//! `include-book` and `ld`: the events that run another file.

use super::admitter::{Admitter, Enclosure, Mode};
use super::options::Options;
use super::rejection::{Admitted, Location, Reason, reject, unsupported};
use super::stand_ins::{STAND_INS, StandIn};
use crate::engine::builtin::history::Source;
use crate::engine::{Script, ScriptForm};
use crate::lisp::{ACL2, Object, Reader, displayed};
use std::path::PathBuf;

const OPTIONS: [&str; 3] = ["DIR", "LOAD-COMPILED-FILE", "UNCERTIFIED-OKP"];

struct Book {
    /// What tells it from other books. Only a stand-in's is relative.
    path: PathBuf,
    script: Script,
    stand_in: Option<&'static StandIn>,
}

impl Admitter<'_> {
    pub(super) fn load(&mut self, name: &Object) -> Admitted {
        let script = Script::alone(&self.path(name, "")?).map_err(Reason::Unloadable)?;
        self.run_file(name, &script, self.scope.mode)
    }

    pub(super) fn include_book(&mut self, name: &Object, options: &[Object]) -> Admitted {
        let options = Options::parse(options, &OPTIONS)?;
        let Enclosure {
            is_encapsulated,
            is_local,
            ..
        } = self.scope.enclosure;
        if is_encapsulated && !is_local {
            reject!("an include-book inside an encapsulate must be local.");
        }
        let Book {
            path,
            script,
            stand_in,
        } = self.find_book(name, options.get("DIR"))?;
        if self.world.books.contains(&path) {
            return Ok(());
        }
        if let Some(caveat) = stand_in.and_then(|it| it.caveat) {
            self.note(format!(
                "{name} is not the community book here: it {caveat}."
            ));
        }
        if stand_in.is_none() {
            self.note(format!(
                "the theorems of {name} are taken on trust, as ACL2 takes an included book's. \
                 Record it to prove them."
            ));
        }
        let source = std::mem::replace(&mut self.world.history.source, Source::book(&path));
        self.world.books.push(path);
        // A book is read as it was when it was certified.
        let settings = std::mem::take(&mut self.world.settings);
        let package = self.current_package();
        self.in_package(&Object::string(ACL2))?;
        self.run_file(name, &script, Mode::Including)?;
        self.world.history.source = source;
        self.world.settings = settings;
        self.world
            .well_founded
            .extend(stand_in.and_then(StandIn::well_founded));
        self.in_package(&package)
    }

    fn find_book(&self, name: &Object, dir: Option<&Object>) -> Admitted<Book> {
        let Some(dir) = dir else {
            let path = self.path(name, ".lisp")?;
            let script = Script::load(&path).map_err(Reason::Unloadable)?;
            let path = path.canonicalize().unwrap_or_default();
            return Ok(Book {
                path,
                script,
                stand_in: None,
            });
        };
        let is_named = |it: &&StandIn| it.names.iter().any(|known| name.text() == Some(known));
        let (Some("SYSTEM"), Some(stand_in)) = (dir.keyword(), STAND_INS.iter().find(is_named))
        else {
            unsupported!("the book {name} in {dir}");
        };
        Ok(Book {
            path: stand_in.names[0].into(),
            script: Script::from_text(stand_in.text.as_bytes()).map_err(Reason::Unloadable)?,
            stand_in: Some(stand_in),
        })
    }

    fn path(&self, name: &Object, suffix: &str) -> Admitted<PathBuf> {
        let Some(text) = name.text() else {
            reject!("{name} is not a file's name.");
        };
        let file = format!("{}{suffix}", displayed(text));
        Ok(self.scope.folder.join(file))
    }

    fn current_package(&self) -> Object {
        Object::string(&self.world.vocabulary.style.package)
    }

    /// Runs a file's forms, and then goes back to the current package.
    fn run_file(&mut self, name: &Object, script: &Script, mode: Mode) -> Admitted {
        let package = self.current_package();
        self.scoped(|this| {
            this.scope.mode = mode;
            this.scope.enclosure = Enclosure::default();
            this.scope.folder.clone_from(&script.folder);
            for form in &script.calls() {
                if let Err(why) = this.read_and_run(form) {
                    return Err(why.inside(Location::File {
                        name: name.clone(),
                        line: form.line,
                    }));
                }
            }
            Ok(())
        })?;
        self.in_package(&package)
    }

    fn read_and_run(&mut self, form: &ScriptForm) -> Admitted {
        let style = &self.world.vocabulary.style;
        let form = Reader::one(&form.text, style).map_err(Reason::Unreadable)?;
        self.run(&form)?;
        Ok(())
    }
}
