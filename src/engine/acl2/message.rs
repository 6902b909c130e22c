//! The wire's bytes, as messages. `lisp/messages.lisp` says what each message and field means.

/// The number of an object that was sent before.
#[derive(Clone, Copy, Debug)]
pub struct Id(pub usize);

/// Why the bytes at hand are not a message.
#[derive(Debug, PartialEq)]
pub enum Unread {
    /// The rest has not come yet.
    Incomplete,
    Garbled,
}

/// The hooks cut longer text into pieces.
pub const LONGEST_TEXT_PIECE: usize = 2000;
/// No number on the wire needs more bits.
const NUMBER_BITS: u32 = 35;

/// The bytes that are still to be read.
pub struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8], Unread> {
        self.0.split_off(..count).ok_or(Unread::Incomplete)
    }

    /// Reads a message, and passes over its text if it has any.
    pub fn skim(&mut self) -> Result<Message, Unread> {
        let message = Message::read(self)?;
        match message {
            Message::Text { length } if length > LONGEST_TEXT_PIECE => return Err(Unread::Garbled),
            Message::Text { length } => _ = self.bytes(length)?,
            _ => {}
        }
        Ok(message)
    }

    fn byte(&mut self) -> Result<u8, Unread> {
        self.0.split_off_first().copied().ok_or(Unread::Incomplete)
    }

    /// LEB128: seven bits to a byte, the lowest first, with the high bit set in all but the last.
    fn number(&mut self) -> Result<usize, Unread> {
        let mut number = 0;
        for shift in (0..NUMBER_BITS).step_by(7) {
            let byte = self.byte()?;
            number |= usize::from(byte & 0x7F) << shift;
            if byte & 0x80 == 0 {
                return Ok(number);
            }
        }
        Err(Unread::Garbled)
    }
}

impl From<usize> for Id {
    fn from(number: usize) -> Self {
        Self(number)
    }
}

/// A field that is just a number.
type Count = usize;

macro_rules! messages {
    ($($name:ident $({ $($field:ident: $type:ident),* })?,)*) => {
        #[derive(Clone, Copy, Debug)]
        pub enum Message {
            $($name $({ $($field: $type),* })?,)*
        }

        #[derive(Clone, Copy)]
        enum Tag {
            $($name,)*
        }

        const TAGS: &[Tag] = &[$(Tag::$name),*];

        impl Message {
            pub fn read(cursor: &mut Cursor) -> Result<Self, Unread> {
                let tag = TAGS.get(usize::from(cursor.byte()?));
                Ok(match tag.ok_or(Unread::Garbled)? {
                    $(Tag::$name => Self::$name $({ $($field: cursor.number()?.into()),* })?,)*
                })
            }
        }

        /// Each message's name, and its fields with their types.
        #[cfg(test)]
        pub const DESCRIPTION: &[(&str, &[(&str, &str)])] = &[
            $((stringify!($name), &[$($((stringify!($field), stringify!($type))),*)?]),)*
        ];
    };
}

messages! {
    Text { length: Count },
    Fault,
    Compiling,

    Reset,
    Symbol { package: Id },
    Number,
    Character { code: Count },
    String,
    Cons { car: Count, cdr: Count },
    Keep { object: Id },
    Recall { index: Count },
    ForgetKept,

    Frame { depth: Count, function: Id, bkptr: Id, term: Id, alist: Id, obj: Id, geneqv: Id, rule: Id },
    Enter { depth: Count, rule: Id, target: Id, subst: Id, type_alist: Id, geneqv: Id, ancestors: Id, pot_list: Id, ttree: Id },
    Applied { result: Id, subst: Id, ttree: Id },
    Failed { result: Id, subst: Id, reason: Id, ttree: Id },
    Aborted,
    Tried { depth: Count, target: Id, geneqv: Id },
    Miss { depth: Count, rule: Id, target: Id, type_alist: Id, geneqv: Id, ancestors: Id, refines: Id },
    ReplacementBegin { kind: Id, rune: Id, target: Id, assumption: Id },
    ReplacementEnd { result: Id, subst: Id },

    Use { kind: Id, rune: Id, target: Id, outcome: Id, hyp: Count, needed: Id, subst: Id, result: Id },
    Recognized { rune: Id, count: Count },
    Cost { rune: Id, tries: Count, useful: Count, frames: Count, own: Count },

    World { kept: Count, names: Id },
    Listed { function: Id, property: Id, position: Count, rule: Id, nume: Id, once: Id },
    Theory { changes: Id },
    Hints { hints: Id },

    ProofBegin { ctx: Id, conjecture: Id, brr_data_form: Count },
    ProofEnd { status: Id },
    InnerProofBegin,
    InnerProofEnd,
    KeyCheckpoints { checkpoints: Id },
    StepBegin { processor: Id, goal: Id, parent: Id, clause: Id },
    StepMissed,
    StepHit { runes: Id, hints: Id, reverts: Id },
    Induct { pool: Id, pushed_by: Id, clause: Id },
    Forced { origins: Id },
    InstructionBegin { goal: Id },
    InstructionGoals { goals: Id },
    GoalsLeft { goals: Id },
    Hold,
    Release { is_whole: Count },

    Started { version: Id, hooks: Id },
    Output,
    Declare { kind: Id, entries: Id },
    FormBegin { index: Count, form: Id },
    FormEnd { accepted: Id, raw_error: Id },
    PassedOver { index: Count },
    Succeeded,
    InnerFormFailed { stops: Id },
    BookBegin { folder: Id, name: Id },
    BookEnd { is_certified: Id, is_preparatory: Id },
    Brr { on: Id },
    Monitor { rule: Id, criteria: Id },
    Unmonitor { rule: Id },
    AnswerBegin,
    AnswerEnd,
    Ask { form: Id },
    Question { command: Id, arguments: Id, term: Id },
    Exiting,
}

impl Message {
    /// Whether a proof's outline does without it.
    pub fn is_detail(self) -> bool {
        matches!(
            self,
            Self::Frame { .. }
                | Self::Enter { .. }
                | Self::Applied { .. }
                | Self::Failed { .. }
                | Self::Aborted
                | Self::Tried { .. }
                | Self::Miss { .. }
                | Self::ReplacementBegin { .. }
                | Self::ReplacementEnd { .. }
                | Self::Use { .. }
                | Self::Recognized { .. }
        )
    }
}

#[cfg(test)]
mod tests {
    use super::DESCRIPTION;
    use crate::lisp::{Object, Reader, Style, source::Source};

    /// Lisp's `type-alist` is Rust's `type_alist` or `TypeAlist`.
    fn letters(name: &str) -> String {
        name.replace(['-', '_'], "").to_uppercase()
    }

    fn field_in_lisp(field: &Object) -> (String, &'static str) {
        if field.is_cons() {
            (letters(field.car().name()), "Count")
        } else {
            (letters(field.name()), "Id")
        }
    }

    #[test]
    fn the_messages_are_those_that_the_hooks_describe() {
        let source = Source::new(include_bytes!("lisp/messages.lisp")).unwrap();
        let text = &source.forms.last().unwrap().text;
        let description = Reader::one(text, &Style::default()).unwrap();

        let mut in_lisp = Vec::new();
        for message in description.cdr().iter() {
            let fields: Vec<_> = message.cdr().iter().map(field_in_lisp).collect();
            in_lisp.push((letters(message.car().name()), fields));
        }
        let mut in_rust = Vec::new();
        for (name, fields) in DESCRIPTION {
            let fields = fields.iter().map(|(name, kind)| (letters(name), *kind));
            in_rust.push((letters(name), fields.collect::<Vec<_>>()));
        }
        assert_eq!(in_lisp, in_rust);
    }
}
