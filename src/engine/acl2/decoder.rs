//! Reads the wire that `lisp/wire.lisp` writes.

use super::convert::Converter;
use crate::lisp::number::{self, Number};
use crate::lisp::{Object, Style, Symbol};
use crate::logic::{Declaration, Rune, Term};
use crate::named::Named;
use crate::trace::{
    Attempt, ClauseId, Directive, Event, Exit, Gstack, Processor, ProofStatus, Replacement,
    ReplacementKind, Step, Tried, event_name,
};

pub enum Message {
    Event(Event),
    Version(String),
    FormBegin { index: Option<u32>, name: String },
    FormEnd { accepted: bool },
    Finished,
}

/// The bytes are not messages.
#[derive(Debug, PartialEq)]
pub struct Garbled;

/// Each tag's count of numbers, in the order of the tags in `send`.
const LENGTHS: [usize; 15] = [0, 1, 0, 1, 0, 2, 8, 7, 2, 3, 0, 3, 7, 1, 1];
const RESET: u8 = 0;
const SYMBOL: u8 = 1;
const NUMBER: u8 = 2;
const CHAR: u8 = 3;
const STRING: u8 = 4;
const CONS: u8 = 5;
const FRAME: u8 = 6;
const ENTER: u8 = 7;
const APPLIED: u8 = 8;
const FAILED: u8 = 9;
const ABORTED: u8 = 10;
const TRIED: u8 = 11;
const MISS: u8 = 12;
const OTHER: u8 = 13;
const TEXT: u8 = 14;
const LONGEST_TEXT_PIECE: usize = 2000;

#[derive(Default)]
pub struct Decoder {
    /// The start of a message whose end has not come.
    partial: Vec<u8>,
    text: String,
    /// By their numbers less one; `NIL` is 0.
    objects: Vec<Object>,
    converter: Converter,
    /// The last stack sent, at each depth.
    stack: Vec<Gstack>,
    /// Whether each open application is of a linear rule.
    open: Vec<bool>,
    style: Style,
    form_name: String,
}

/// The numbers of the message at the start of `bytes`, and where they end, if they all have come.
fn numbers(bytes: &[u8]) -> Result<Option<([usize; 8], usize)>, Garbled> {
    let Some(&tag) = bytes.first() else {
        return Ok(None);
    };
    let (mut numbers, mut at) = ([0; 8], 1);
    for number in &mut numbers[..*LENGTHS.get(usize::from(tag)).ok_or(Garbled)?] {
        for shift in (0..).step_by(7) {
            let Some(&byte) = bytes.get(at) else {
                return Ok(None);
            };
            at += 1;
            *number |= usize::from(byte & 127)
                << if shift <= 28 {
                    shift
                } else {
                    return Err(Garbled);
                };
            if byte < 128 {
                break;
            }
        }
    }
    Ok(Some((numbers, at)))
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8], receive: &mut impl FnMut(Message)) -> Result<(), Garbled> {
        let mut all = std::mem::take(&mut self.partial);
        all.extend_from_slice(bytes);
        let mut rest = all.as_slice();
        while let Some((numbers, mut length)) = numbers(rest)? {
            if rest[0] != TEXT {
                self.message(rest[0], numbers, receive).ok_or(Garbled)?;
            } else if numbers[0] > LONGEST_TEXT_PIECE {
                return Err(Garbled);
            } else {
                let Some(text) = rest.get(length..length + numbers[0]) else {
                    break;
                };
                self.text.extend(text.iter().map(|&c| char::from(c)));
                length += text.len();
            }
            rest = &rest[length..];
        }
        self.partial = rest.to_vec();
        Ok(())
    }

    fn stack(&self, depth: usize) -> Option<Gstack> {
        depth
            .checked_sub(1)
            .map_or(Some(Gstack::EMPTY), |index| self.stack.get(index).cloned())
    }

    fn message(&mut self, tag: u8, n: [usize; 8], receive: &mut impl FnMut(Message)) -> Option<()> {
        static NIL: Object = Object::NIL;
        let objects = &self.objects;
        let object = |id: usize| {
            id.checked_sub(1)
                .map_or(Some(&NIL), |index| objects.get(index))
        };
        let back = |distance: usize| object((objects.len() + 1).checked_sub(distance)?).cloned();
        let mut emit = |event| {
            receive(Message::Event(event));
            Some(())
        };
        let defined = match tag {
            CONS => Object::cons(back(n[0])?, back(n[1])?),
            SYMBOL => Symbol::new(object(n[0])?.text()?, &self.text).into(),
            NUMBER => self
                .text
                .split_once(' ')
                .and_then(|(re, im)| {
                    Some(Number::new(number::parse(re, 10)?, number::parse(im, 10)?))
                })?
                .into(),
            CHAR => Object::Char(u8::try_from(n[0]).ok()?),
            STRING => Object::string(&self.text),
            RESET => {
                (self.objects, self.converter, self.text) = Default::default();
                return Some(());
            }
            FRAME => {
                let above = self.stack(n[0])?;
                let parts = [
                    object(n[1])?,
                    object(n[2])?,
                    object(n[3])?,
                    object(n[4])?,
                    object(n[5])?,
                    object(n[6])?,
                    object(n[7])?,
                ];
                let frame = self.converter.frame(above.first(), parts);
                self.stack.truncate(n[0]);
                self.stack.push(above.push(frame));
                return Some(());
            }
            ENTER | MISS => {
                let (gstack, convert) = (self.stack(n[0])?, &mut self.converter);
                let (rule, target, subst) = (
                    convert.rule(object(n[1])?),
                    convert.term(object(n[2])?),
                    convert.subst(object(n[3])?),
                );
                let (type_alist, geneqv) = (
                    convert.type_alist(object(n[4])?),
                    convert.geneqv(object(n[5])?),
                );
                let attempt = Attempt {
                    rule,
                    target,
                    subst,
                    type_alist,
                    geneqv,
                    ancestors: convert.ancestors(object(n[6])?),
                    gstack,
                };
                self.open
                    .extend((tag == ENTER).then(|| attempt.rule.is_linear()));
                return emit(if tag == ENTER {
                    Event::Enter(attempt)
                } else {
                    Event::Miss(attempt)
                });
            }
            APPLIED | FAILED => {
                let (is_linear, result, convert) =
                    (self.open.pop()?, object(n[0])?, &mut self.converter);
                let result = match is_linear {
                    _ if tag == FAILED && result.is_nil() => None,
                    true => Some(convert.polynomials(result)),
                    false => Some(convert.term(result)),
                };
                let failure = if tag == FAILED {
                    Some(convert.failure(object(n[2])?))
                } else {
                    None
                };
                return emit(Event::Exit(Exit {
                    result,
                    failure,
                    subst: convert.subst(object(n[1])?),
                }));
            }
            ABORTED => {
                return self
                    .open
                    .pop()
                    .map_or(Some(()), |_| emit(Event::Exit(Exit::default())));
            }
            TRIED => {
                let (gstack, key, convert) =
                    (self.stack(n[0])?, object(n[2])?, &mut self.converter);
                let (geneqv, rules) = (convert.geneqv(key.car()), convert.rule_set(key.nthcdr(2)));
                return emit(Event::Tried(Tried {
                    target: convert.term(object(n[1])?),
                    geneqv,
                    gstack,
                    rules,
                }));
            }
            OTHER => return self.other(&object(n[0])?.clone(), receive),
            _ => return None,
        };
        self.text.clear();
        self.objects.push(defined);
        Some(())
    }

    /// A rarer message, which is a list that starts with a keyword.
    fn other(&mut self, list: &Object, receive: &mut impl FnMut(Message)) -> Option<()> {
        let [a, b, c, d] = [1, 2, 3, 4].map(|index| list.nth(index));
        let present = |object: &Object| (!object.is_nil()).then(|| object.clone());
        let convert = &mut self.converter;
        let event = match list.car().keyword()? {
            "VERSION" => {
                receive(Message::Version(a.text()?.into()));
                return Some(());
            }
            "FORM" => {
                self.form_name = if b.is_nil() {
                    "(unreadable)".into()
                } else {
                    event_name(b, &self.style)
                };
                receive(Message::FormBegin {
                    index: a.natural(),
                    name: self.form_name.clone(),
                });
                return Some(());
            }
            "FORMED" => {
                receive(Message::FormEnd {
                    accepted: !a.is_nil(),
                });
                return Some(());
            }
            "FINISHED" => {
                receive(Message::Finished);
                return Some(());
            }
            "DIRECTIVE" => {
                let events = Directive::of(a).map_or_else(
                    |why| vec![Event::Note(why)],
                    |all| all.into_iter().map(Event::Directive).collect(),
                );
                events.into_iter().map(Message::Event).for_each(receive);
                return Some(());
            }
            "DECLARE" => {
                let kind = Declaration::named(a.name())?;
                self.style.follow(kind, b);
                Event::Declare(kind, b.clone())
            }
            "PROOF" => {
                // The context is `(defthm . name)`, or a message with the name in it.
                let named = [a.cdr(), a.nth(1).cdr()]
                    .into_iter()
                    .filter_map(Object::symbol)
                    .find(|name| *name != crate::lisp::s::NIL);
                let unnamed = if a.text().is_some_and(|text| text.contains("THM")) {
                    "THM"
                } else {
                    &self.form_name
                };
                Event::ProofBegin {
                    name: named.map_or_else(|| unnamed.into(), |name| self.style.symbol(name)),
                    conjecture: convert.term(b),
                }
            }
            "PROVED" => Event::ProofEnd(ProofStatus::named(a.name())?),
            "STEP" => {
                let (goal, parent) = (
                    ClauseId::from_object(b),
                    present(c).as_ref().map(ClauseId::from_object),
                );
                Event::StepBegin {
                    goal,
                    parent,
                    clause: convert.sequence(d),
                    processor: Processor::named(a.name()).unwrap_or(Processor::Hints),
                }
            }
            "STEPPED" => Event::StepEnd(list.cdr().is_cons().then(|| Step {
                runes: a.clone(),
                hints: b.clone(),
                reverts: !c.is_nil(),
            })),
            "INDUCT" => Event::Induct {
                pool: ClauseId::from_object(a),
                clause: convert.sequence(b),
            },
            "FORCED" => Event::Forced(a.iter().map(ClauseId::from_object).collect()),
            "MOVE" => {
                let assumption: Option<Term> = present(d).map(|term| convert.term(&term));
                Event::ReplacementBegin(Replacement {
                    kind: ReplacementKind::named(a.name())?,
                    rune: present(b).map(Rune),
                    target: convert.term(c),
                    assumption,
                })
            }
            "MOVED" => Event::ReplacementEnd(convert.term(a).instance(&convert.subst(b))),
            _ => return None,
        };
        receive(Message::Event(event));
        Some(())
    }
}
