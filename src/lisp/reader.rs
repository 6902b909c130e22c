//! The reader: text to objects, as ACL2 reads it.

use super::number::{self, Number};
use super::print::CHARACTER_NAMES;
use super::source::{DEEPEST_NESTING, Scanner, Token};
use super::{Object, Style, Symbol, deep, list, near_names, s, suggestion};

/// Why a text is not Lisp.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
pub struct ReadError {
    pub line: u32,
    pub cause: String,
}

impl ReadError {
    /// Whether the text only stops too soon, as when a form is typed over several lines.
    pub fn wants_more(&self) -> bool {
        ["never closed", "lacks", "ends"]
            .iter()
            .any(|phrase| self.cause.contains(phrase))
    }
}

type Read<T = Object> = Result<T, ReadError>;

/// Reads objects from bytes, one after another.
pub struct Reader<'a> {
    scanner: Scanner<'a>,
    style: Style,
    depth: usize,
    backquotes: usize,
}

/// Marks for `,x` and `,@x` until their backquote is expanded. No package can have this name.
fn comma(splicing: bool) -> Symbol {
    Symbol::new("backquote", if splicing { ",@" } else { "," })
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a [u8], style: &Style) -> Self {
        Self {
            scanner: Scanner { text, at: 0 },
            style: style.clone(),
            depth: 0,
            backquotes: 0,
        }
    }

    /// Every object in `text`.
    pub fn all(text: &[u8], style: &Style) -> Read<Vec<Object>> {
        let mut reader = Reader::new(text, style);
        std::iter::from_fn(|| reader.next().transpose()).collect()
    }

    /// The one object in `text`.
    pub fn one(text: &[u8], style: &Style) -> Read {
        match <[Object; 1]>::try_from(Self::all(text, style)?) {
            Ok([object]) => Ok(object),
            Err(objects) => Err(ReadError {
                line: 1,
                cause: format!(
                    "expected one form and found {}; are its parentheses missing?",
                    objects.len()
                ),
            }),
        }
    }

    fn next(&mut self) -> Read<Option<Object>> {
        while self.scanner.skip_blanks()? {
            if let Some(object) = self.object_or_skipped()? {
                return Ok(Some(object));
            }
        }
        Ok(None)
    }

    fn refuse<T>(&self, cause: impl Into<String>) -> Read<T> {
        Err(self.scanner.error(self.scanner.at, cause))
    }

    fn object(&mut self) -> Read {
        self.next()?
            .ok_or_else(|| self.scanner.unclosed(self.scanner.at, 0))
    }

    fn after(&mut self, prefix: usize) -> Read {
        self.scanner.at += prefix;
        self.object()
    }

    /// `None` is a form that `#+` or `#-` left out.
    fn object_or_skipped(&mut self) -> Read<Option<Object>> {
        if self.depth > DEEPEST_NESTING {
            return Err(self.scanner.too_deep());
        }
        self.depth += 1;
        let object = deep(|| match *self.scanner.rest() {
            [b'#', sign @ (b'+' | b'-'), ..] => self.conditional(sign == b'+'),
            _ => self.unconditional().map(Some),
        });
        self.depth -= 1;
        object
    }

    fn unconditional(&mut self) -> Read {
        match *self.scanner.rest() {
            [b'(', ..] => self.list(),
            [b')', ..] => self.refuse("unbalanced parentheses: this ) closes nothing"),
            [b'\'', ..] => Ok(list![s::QUOTE, self.after(1)?]),
            [b'"', ..] => Ok(Object::string(&self.scanner.delimited()?)),
            [b'`', ..] => {
                self.backquotes += 1;
                let template = self.after(1)?;
                self.backquotes -= 1;
                self.backquote(&template)
            }
            [b',', ..] if self.backquotes == 0 => self.refuse("a comma outside a backquote"),
            [b',', ..] => {
                let splicing = matches!(self.scanner.rest(), [_, b'@' | b'.', ..]);
                self.backquotes -= 1;
                let form = self.after(1 + usize::from(splicing))?;
                self.backquotes += 1;
                Ok(list![comma(splicing), form])
            }
            [b'#', ..] => self.sharp(),
            _ => {
                let token = self.scanner.token()?;
                self.atom(&token)
            }
        }
    }

    fn list(&mut self) -> Read {
        let start = self.scanner.at;
        self.scanner.at += 1;
        let (mut items, mut tail) = (Vec::new(), None);
        loop {
            if !self.scanner.skip_blanks()? {
                return Err(self.scanner.unclosed(start, self.depth));
            }
            match *self.scanner.rest() {
                [b')', ..] => {
                    self.scanner.at += 1;
                    return Ok(Object::dotted(items, tail.unwrap_or(Object::NIL)));
                }
                _ if tail.is_some() => {
                    return self.refuse("more than one object follows the dot in this list");
                }
                [b'.', next, ..]
                    if !items.is_empty()
                        && (next.is_ascii_whitespace() || b"('\"`,;".contains(&next)) =>
                {
                    tail = Some(self.after(1)?);
                }
                _ => items.extend(self.object_or_skipped()?),
            }
        }
    }

    fn atom(&self, token: &Token) -> Read {
        let text = token.text.as_str();
        if !token.escaped {
            if let Some(n) = number::parse(text, 10) {
                return Ok(n.into());
            } else if number::looks_like_float(text) {
                return self.refuse(format!(
                    "{text} is a floating-point number; write a rational, such as 3/2"
                ));
            } else if text.bytes().all(|c| c == b'.') {
                return self.refuse("a dot out of place");
            }
        }
        let (package, name) = match token.colons[..] {
            [] => (self.style.package.as_str(), text),
            [0] => ("KEYWORD", &text[1..]),
            [at] => (&text[..at], &text[at + 1..]),
            [at, next] if next == at + 1 && at > 0 => (&text[..at], &text[next + 1..]),
            _ => return self.refuse(format!("{text} has too many colons")),
        };
        let package = if matches!(package, "CL" | "LISP") {
            "COMMON-LISP"
        } else {
            package
        };
        self.known_package(package)?;
        Ok(self.style.packages.intern(package, name).into())
    }

    fn known_package(&self, package: &str) -> Read<()> {
        if self.style.packages.exists(package) {
            return Ok(());
        }
        let near = near_names(package, self.style.packages.names());
        self.refuse(format!(
            "there is no package named {package}.{}",
            suggestion(&near)
        ))
    }

    fn sharp(&mut self) -> Read {
        match *self.scanner.rest() {
            [_, b'\\', first, ..] => {
                self.scanner.at += 3;
                let name = format!("{}{}", char::from(first), self.scanner.token()?.text);
                let named = CHARACTER_NAMES
                    .iter()
                    .find(|(known, _)| known.eq_ignore_ascii_case(&name));
                match named {
                    _ if name.chars().count() == 1 => Ok(Object::Char(first)),
                    Some((_, code)) => Ok(Object::Char(*code)),
                    None => self.refuse(format!("#\\{name} is not a character")),
                }
            }
            [_, b'c' | b'C', ..] => match self.after(2)?.items().as_deref() {
                Some([re, im]) if let (Some(re), Some(im)) = (re.rational(), im.rational()) => {
                    Ok(Number::new(re, im).into())
                }
                _ => self.refuse("#C needs a list of two rationals"),
            },
            [_, b'!', ..] => {
                self.scanner.at += 2;
                let package = self.scanner.token()?.text;
                self.known_package(&package)?;
                let outer = std::mem::replace(&mut self.style.package, package);
                let object = self.object();
                self.style.package = outer;
                object
            }
            _ => {
                let text = self.scanner.token()?.text;
                let in_radix = match text.as_bytes() {
                    [_, b'X', ..] => number::parse(&text[2..], 16),
                    [_, b'O', ..] => number::parse(&text[2..], 8),
                    [_, b'B', ..] => number::parse(&text[2..], 2),
                    _ => text[1..].split_once('R').and_then(|(radix, digits)| {
                        number::parse(
                            digits,
                            radix
                                .parse()
                                .ok()
                                .filter(|radix| (2..=36).contains(radix))?,
                        )
                    }),
                };
                match in_radix {
                    Some(n) => Ok(n.into()),
                    None if text == "#" => self.refuse(
                        "# stands for a part that was left out; use :free with a variable there",
                    ),
                    None => self.refuse(format!("the syntax {text} is not supported")),
                }
            }
        }
    }

    fn conditional(&mut self, wanted: bool) -> Read<Option<Object>> {
        fn holds(feature: &Object) -> bool {
            deep(|| match feature.car().name() {
                "AND" => feature.cdr().iter().all(holds),
                "OR" => feature.cdr().iter().any(holds),
                "NOT" => !holds(feature.nth(1)),
                _ => matches!(feature.name(), "ACL2" | "ACL2-LOOP-ONLY" | "HONS"),
            })
        }
        if holds(&self.after(2)?) == wanted {
            return self.object().map(Some);
        }
        self.scanner.skip_form().map(|()| None)
    }

    /// The form that builds `template`.
    fn backquote(&self, template: &Object) -> Read {
        let (plain, splicing) = (comma(false), comma(true));
        let (mut items, mut rest) = (Vec::new(), template);
        while let Some((item, cdr)) = rest.pair().filter(|(item, _)| !item.is(plain)) {
            if item.is(splicing) {
                return self.refuse(",@ must stand for elements of a list");
            }
            items.push(item);
            rest = cdr;
        }
        let mut form = if rest.is_cons() {
            rest.nth(1).clone()
        } else {
            list![s::QUOTE, rest]
        };
        for item in items.into_iter().rev() {
            form = if item.car().is(splicing) {
                if form.unquoted().is_some_and(Object::is_nil) {
                    item.nth(1).clone()
                } else {
                    list![s::APPEND, item.nth(1), form]
                }
            } else {
                let first = deep(|| self.backquote(item))?;
                match (first.unquoted(), form.unquoted()) {
                    (Some(car), Some(cdr)) => {
                        list![s::QUOTE, Object::cons(car.clone(), cdr.clone())]
                    }
                    _ => list![s::CONS, first, form],
                }
            };
        }
        Ok(form)
    }
}
