//! The objects that the hooks have sent, by their ids: the other side of `lisp/objects.lisp`.

use super::message::{Id, Unread};
use crate::lisp::number::{self, Number};
use crate::lisp::{Object, Symbol};

static NIL: Object = Object::NIL;

#[derive(Default)]
pub struct Objects {
    /// The one with id 1 is first.
    defined: Vec<Object>,
    /// The large objects, which outlast a reset.
    kept: Vec<Object>,
    /// What `text` messages have brought since a message last took it.
    text: Vec<u8>,
}

type Result<T = ()> = std::result::Result<T, Unread>;

impl Objects {
    pub fn get(&self, id: Id) -> Result<&Object> {
        match id.0.checked_sub(1) {
            None => Ok(&NIL),
            Some(index) => self.defined.get(index).ok_or(Unread::Garbled),
        }
    }

    pub fn add_text(&mut self, piece: &[u8]) {
        self.text.extend_from_slice(piece);
    }

    pub fn take_text(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.text)
    }

    fn take_latin1(&mut self) -> String {
        self.text.drain(..).map(char::from).collect()
    }

    pub fn reset(&mut self) {
        self.defined.clear();
        self.text.clear();
    }

    pub fn define_symbol(&mut self, package: Id) -> Result {
        let name = self.take_latin1();
        let package = self.get(package)?.text().ok_or(Unread::Garbled)?;
        self.defined.push(Symbol::new(package, &name).into());
        Ok(())
    }

    pub fn define_number(&mut self) -> Result {
        let text = self.take_latin1();
        let (real, imaginary) = text.split_once(' ').ok_or(Unread::Garbled)?;
        let real = number::parse(real, 10).ok_or(Unread::Garbled)?;
        let imaginary = number::parse(imaginary, 10).ok_or(Unread::Garbled)?;
        self.defined.push(Number::new(real, imaginary).into());
        Ok(())
    }

    pub fn define_character(&mut self, code: usize) -> Result {
        let code = u8::try_from(code).map_err(|_| Unread::Garbled)?;
        self.defined.push(Object::Char(code));
        Ok(())
    }

    pub fn define_string(&mut self) {
        let text = self.take_latin1();
        self.defined.push(Object::string(&text));
    }

    /// Each part is given by how much less its id is than the new one.
    pub fn define_cons(&mut self, car: usize, cdr: usize) -> Result {
        let cons = Object::cons(self.earlier(car)?, self.earlier(cdr)?);
        self.defined.push(cons);
        Ok(())
    }

    fn earlier(&self, distance: usize) -> Result<Object> {
        let next_id = self.defined.len() + 1;
        let id = next_id.checked_sub(distance).ok_or(Unread::Garbled)?;
        self.get(Id(id)).cloned()
    }

    pub fn keep(&mut self, id: Id) -> Result {
        let object = self.get(id)?.clone();
        self.kept.push(object);
        Ok(())
    }

    pub fn recall(&mut self, index: usize) -> Result {
        let object = self.kept.get(index).ok_or(Unread::Garbled)?;
        self.defined.push(object.clone());
        Ok(())
    }

    pub fn forget_kept(&mut self) {
        self.kept.clear();
    }
}
