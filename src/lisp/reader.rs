//! The reader: text to objects, as ACL2 reads it.

use super::number::{self, Number, Rational};
use super::print::CHARACTER_NAMES;
use super::scanner::{DEEPEST_NESTING, ReadError, Scanner, Token, ends_token};
use super::{COMMON_LISP, KEYWORD, Object, Style, Symbol, deep, list, near_names, s, suggestion};

type Read<T = Object> = Result<T, ReadError>;

/// Reads objects from bytes, one after another.
pub struct Reader<'a> {
    scanner: Scanner<'a>,
    style: Style,
    /// How many objects have begun and not ended.
    depth: usize,
    /// How many backquotes enclose this place, less the commas.
    backquotes: usize,
}

/// The home of the marks for commas. It is in lower case, so no real package can have its name.
const MARK_PACKAGE: &str = "backquote";

/// `,x` is a list of this and `x` until its backquote is expanded.
fn comma_mark() -> Symbol {
    Symbol::new(MARK_PACKAGE, ",")
}

/// The same for `,@x`.
fn splice_mark() -> Symbol {
    Symbol::new(MARK_PACKAGE, ",@")
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a [u8], style: &Style) -> Self {
        Self {
            scanner: Scanner::new(text),
            style: style.clone(),
            depth: 0,
            backquotes: 0,
        }
    }

    /// Every object in `text`.
    pub fn all(text: &[u8], style: &Style) -> Read<Vec<Object>> {
        let mut reader = Reader::new(text, style);
        let mut objects = Vec::new();
        while let Some(object) = reader.next()? {
            objects.push(object);
        }
        Ok(objects)
    }

    /// The one object in `text`.
    pub fn one(text: &[u8], style: &Style) -> Read {
        let mut objects = Self::all(text, style)?;
        let count = objects.len();
        if count != 1 {
            let cause =
                format!("expected one form and found {count}; are its parentheses missing?");
            return Err(ReadError::in_whole(cause));
        }
        Ok(objects.remove(0))
    }

    /// One form as it was copied from a terminal: perhaps with colour codes, and with the closing
    /// parentheses of the forms around it.
    pub fn pasted(text: &str, style: &Style) -> Read {
        let plain = anstream::adapter::strip_str(text).to_string();
        let complaint = match Self::one(plain.as_bytes(), style) {
            Ok(form) => return Ok(form),
            Err(complaint) => complaint,
        };
        let mut rest = plain.trim_end();
        while let Some(shorter) = rest.strip_suffix(')') {
            rest = shorter.trim_end();
            if let Ok(form) = Self::one(rest.as_bytes(), style) {
                return Ok(form);
            }
        }
        Err(complaint)
    }

    /// The next object, or `None` at the end of the text.
    fn next(&mut self) -> Read<Option<Object>> {
        while self.scanner.skip_blanks()? {
            if let Some(object) = self.object_or_skipped()? {
                return Ok(Some(object));
            }
        }
        Ok(None)
    }

    fn refuse<T>(&self, cause: impl Into<String>) -> Read<T> {
        Err(self.scanner.error(cause))
    }

    /// The next object, which must be there.
    fn object(&mut self) -> Read {
        self.next()?
            .ok_or_else(|| self.scanner.unclosed(self.scanner.at, 0))
    }

    /// The object after `prefix`, which is next in the text.
    fn after(&mut self, prefix: &str) -> Read {
        self.scanner.at += prefix.len();
        self.object()
    }

    /// `None` is a form that `#+` or `#-` left out.
    fn object_or_skipped(&mut self) -> Read<Option<Object>> {
        if self.depth > DEEPEST_NESTING {
            return Err(self.scanner.too_deep());
        }
        self.depth += 1;
        let object = deep(|| match self.scanner.rest() {
            [b'#', b'+' | b'-', ..] => self.conditional(),
            _ => self.unconditional().map(Some),
        });
        self.depth -= 1;
        object
    }

    fn conditional(&mut self) -> Read<Option<Object>> {
        let is_wanted = if self.scanner.rest().starts_with(b"#+") {
            has_feature(&self.after("#+")?)
        } else {
            !has_feature(&self.after("#-")?)
        };
        if is_wanted {
            return self.object().map(Some);
        }
        self.scanner.skip_form()?;
        Ok(None)
    }

    fn unconditional(&mut self) -> Read {
        match self.scanner.rest() {
            [b'(', ..] => self.list(),
            [b')', ..] => Err(self.scanner.unopened()),
            [b'\'', ..] => Ok(list![s::QUOTE, self.after("'")?]),
            [b'"', ..] => Ok(Object::string(&self.scanner.delimited()?)),
            [b'`', ..] => self.backquote(),
            [b',', b'@' | b'.', ..] => self.comma(",@", splice_mark),
            [b',', ..] => self.comma(",", comma_mark),
            [b'#', b'\\', first, ..] => self.character(*first),
            [b'#', b'c' | b'C', ..] => self.complex(),
            [b'#', b'!', ..] => self.in_other_package(),
            [b'#', ..] => self.number_in_radix(),
            _ => self.number_or_symbol(),
        }
    }

    fn list(&mut self) -> Read {
        let start = self.scanner.at;
        self.scanner.at += 1;
        let mut items = Vec::new();
        let mut tail = None;
        loop {
            if !self.scanner.skip_blanks()? {
                return Err(self.scanner.unclosed(start, self.depth));
            }
            let rest = self.scanner.rest();
            if rest.starts_with(b")") {
                self.scanner.at += 1;
                return Ok(Object::dotted(items, tail.unwrap_or(Object::NIL)));
            }
            if tail.is_some() {
                return self.refuse("more than one object follows the dot in this list");
            }
            let is_dot = matches!(*rest, [b'.', next, ..] if ends_token(next) && next != b')');
            if is_dot && !items.is_empty() {
                tail = Some(self.after(".")?);
            } else if let Some(item) = self.object_or_skipped()? {
                items.push(item);
            }
        }
    }

    fn number_or_symbol(&mut self) -> Read {
        let token = self.scanner.token()?;
        let text = token.text.as_str();
        if !token.escaped {
            if let Some(n) = number::parse(text, 10) {
                return Ok(n.into());
            }
            if number::looks_like_float(text) {
                return self.refuse(format!(
                    "{text} is a floating-point number; write a rational, such as 3/2"
                ));
            }
            if text.bytes().all(|c| c == b'.') {
                return self.refuse("a dot out of place");
            }
        }
        self.symbol(&token).map(Object::from)
    }

    fn symbol(&self, token: &Token) -> Read<Symbol> {
        let text = token.text.as_str();
        let (package, name) = match token.colons[..] {
            [] => (self.style.package.as_str(), text),
            [0] => (KEYWORD, &text[1..]),
            [at] => (&text[..at], &text[at + 1..]),
            [at, next] if next == at + 1 && at > 0 => (&text[..at], &text[next + 1..]),
            _ => return self.refuse(format!("{text} has too many colons")),
        };
        let package = match package {
            "CL" | "LISP" => COMMON_LISP,
            other => other,
        };
        self.check_package(package)?;
        Ok(self.style.packages.intern(package, name))
    }

    fn check_package(&self, package: &str) -> Read<()> {
        if self.style.packages.exists(package) {
            return Ok(());
        }
        let near = suggestion(&near_names(package, self.style.packages.names()));
        self.refuse(format!("there is no package named {package}.{near}"))
    }

    /// `#\a` or `#\Space`. The first character is taken as it is, even if it would end a token.
    fn character(&mut self, first: u8) -> Read {
        self.scanner.at += "#\\".len() + 1;
        let more = self.scanner.token()?.text;
        if more.is_empty() {
            return Ok(Object::Char(first));
        }
        let name = format!("{}{more}", char::from(first));
        for (known, code) in CHARACTER_NAMES {
            if known.eq_ignore_ascii_case(&name) {
                return Ok(Object::Char(code));
            }
        }
        self.refuse(format!("#\\{name} is not a character"))
    }

    fn complex(&mut self) -> Read {
        if let Some([re, im]) = self.after("#c")?.exactly()
            && let Some(re) = re.rational()
            && let Some(im) = im.rational()
        {
            return Ok(Number::new(re, im).into());
        }
        self.refuse("#C needs a list of two rationals")
    }

    /// `#!package form`.
    fn in_other_package(&mut self) -> Read {
        self.scanner.at += "#!".len();
        let package = self.scanner.token()?.text;
        self.check_package(&package)?;
        let outer = std::mem::replace(&mut self.style.package, package);
        let object = self.object();
        self.style.package = outer;
        object
    }

    /// The only other `#` syntax that is read.
    fn number_in_radix(&mut self) -> Read {
        let text = self.scanner.token()?.text;
        if let Some(n) = parse_in_radix(&text) {
            return Ok(n.into());
        }
        if text == "#" {
            return self
                .refuse("# stands for a part that was left out; use :free with a variable there");
        }
        self.refuse(format!("the syntax {text} is not supported"))
    }

    fn backquote(&mut self) -> Read {
        self.backquotes += 1;
        let template = self.after("`")?;
        self.backquotes -= 1;
        self.expand_backquote(&template)
    }

    fn comma(&mut self, prefix: &str, mark: fn() -> Symbol) -> Read {
        if self.backquotes == 0 {
            return self.refuse("a comma outside a backquote");
        }
        self.backquotes -= 1;
        let form = self.after(prefix)?;
        self.backquotes += 1;
        Ok(list![mark(), form])
    }

    /// The form that builds `template`.
    fn expand_backquote(&self, template: &Object) -> Read {
        let comma = comma_mark();
        let splice = splice_mark();
        let mut items = Vec::new();
        let mut rest = template;
        // A mark among the elements is a dotted tail, as in `(a . ,b)`.
        while let Some((item, cdr)) = rest.pair()
            && !item.is(comma)
        {
            if item.is(splice) {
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
            if item.car().is(splice) {
                form = append_form(item.nth(1), form);
            } else {
                let first = deep(|| self.expand_backquote(item))?;
                form = cons_form(first, form);
            }
        }
        Ok(form)
    }
}

/// A form that appends the values of two forms.
fn append_form(front: &Object, back: Object) -> Object {
    if back.unquoted().is_some_and(Object::is_nil) {
        return front.clone();
    }
    list![s::APPEND, front, back]
}

/// A form that conses the values of two forms; a constant if both are.
fn cons_form(first: Object, rest: Object) -> Object {
    if let Some(car) = first.unquoted()
        && let Some(cdr) = rest.unquoted()
    {
        return list![s::QUOTE, Object::cons(car.clone(), cdr.clone())];
    }
    list![s::CONS, first, rest]
}

/// Reads `#XFF`, `#O17`, `#B101` or `#36RZ`.
fn parse_in_radix(token: &str) -> Option<Rational> {
    let text = token.strip_prefix('#')?;
    for (letter, radix) in [('X', 16), ('O', 8), ('B', 2)] {
        if let Some(digits) = text.strip_prefix(letter) {
            return number::parse(digits, radix);
        }
    }
    let (radix, digits) = text.split_once('R')?;
    match radix.parse() {
        Ok(radix @ 2..=36) => number::parse(digits, radix),
        _ => None,
    }
}

/// Whether a feature expression holds in ACL2's loop.
fn has_feature(feature: &Object) -> bool {
    deep(|| match feature.car().name() {
        "AND" => feature.cdr().iter().all(has_feature),
        "OR" => feature.cdr().iter().any(has_feature),
        "NOT" => !has_feature(feature.nth(1)),
        _ => matches!(feature.name(), "ACL2" | "ACL2-LOOP-ONLY" | "HONS"),
    })
}
