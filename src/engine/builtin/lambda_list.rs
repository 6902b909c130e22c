//! A macro's formals, and how the arguments of a call are bound to them.

use crate::lisp::{Object, Symbol};

/// `[&whole v] v... [&optional ...] [&rest v] [&key ... [&allow-other-keys]]`.
#[derive(Default)]
pub struct LambdaList {
    whole: Option<Symbol>,
    required: Vec<Symbol>,
    optional: Vec<Omissible>,
    rest: Option<Symbol>,
    /// Absent if there is no `&key`.
    keys: Option<Vec<Omissible>>,
    allows_other_keys: bool,
}

/// A formal after `&optional` or `&key`: `v`, or `(v 'default supplied-p)` or a start of that.
struct Omissible {
    variable: Symbol,
    /// What names it in a call, if it comes after `&key`. `(keyword v)` in place of `v` sets it.
    keyword: Symbol,
    default: Object,
    supplied_p: Option<Symbol>,
}

impl Omissible {
    fn parse(form: &Object) -> Option<Self> {
        let parts = match form.items() {
            Some(parts) => parts,
            None => vec![form.clone()],
        };
        let (name, default, supplied_p) = match &parts[..] {
            [name] => (name, &Object::NIL, None),
            [name, default] => (name, default.unquoted()?, None),
            [name, default, flag] => (name, default.unquoted()?, Some(flag.symbol()?)),
            _ => return None,
        };
        let (keyword, variable) = match name.exactly() {
            Some([keyword, variable]) => (keyword.keyword()?, variable.symbol()?),
            None => (name.name(), name.symbol()?),
        };
        Some(Self {
            variable,
            keyword: Symbol::keyword(keyword),
            default: default.clone(),
            supplied_p,
        })
    }

    /// The values of its variables, given its argument if the call has one.
    fn values(&self, given: Option<&Object>) -> impl Iterator<Item = Object> {
        let is_supplied = self.supplied_p.map(|_| given.is_some().into());
        std::iter::once(given.unwrap_or(&self.default).clone()).chain(is_supplied)
    }
}

/// Takes the forms before the next marker, such as `&rest`, off the front.
fn take_section<'o>(forms: &mut &'o [Object]) -> &'o [Object] {
    let is_marker = |form: &Object| form.symbol().is_some_and(Symbol::is_lambda_keyword);
    let end = forms.iter().position(is_marker).unwrap_or(forms.len());
    let (section, rest) = forms.split_at(end);
    *forms = rest;
    section
}

/// The same after a marker with one of these `names`, if that comes first.
fn take_marked<'o>(forms: &mut &'o [Object], names: &[&str]) -> Option<&'o [Object]> {
    let (marker, rest) = forms.split_first()?;
    if !names.contains(&marker.system_name()) {
        return None;
    }
    *forms = rest;
    Some(take_section(forms))
}

fn omissibles(forms: &[Object]) -> Option<Vec<Omissible>> {
    forms.iter().map(Omissible::parse).collect()
}

impl LambdaList {
    pub fn parse(formals: &Object) -> Option<Self> {
        let items = formals.items()?;
        let mut forms = items.as_slice();
        let mut list = Self::default();
        let required = match take_marked(&mut forms, &["&WHOLE"]) {
            Some(section) => {
                let (whole, required) = section.split_first()?;
                list.whole = Some(whole.symbol()?);
                required
            }
            None => take_section(&mut forms),
        };
        list.required = required.iter().map(Object::symbol).collect::<Option<_>>()?;
        if let Some(section) = take_marked(&mut forms, &["&OPTIONAL"]) {
            list.optional = omissibles(section)?;
        }
        if let Some(section) = take_marked(&mut forms, &["&REST", "&BODY"]) {
            let [rest] = section else {
                return None;
            };
            list.rest = Some(rest.symbol()?);
        }
        if let Some(section) = take_marked(&mut forms, &["&KEY"]) {
            list.keys = Some(omissibles(section)?);
            if matches!(forms, [last] if last.system_name() == "&ALLOW-OTHER-KEYS") {
                list.allows_other_keys = true;
                forms = &[];
            }
        }
        forms.is_empty().then_some(list)
    }

    pub fn variables(&self) -> Vec<Symbol> {
        let of_omissible = |it: &Omissible| std::iter::once(it.variable).chain(it.supplied_p);
        let mut variables = Vec::from_iter(self.whole);
        variables.extend(&self.required);
        variables.extend(self.optional.iter().flat_map(of_omissible));
        variables.extend(self.rest);
        variables.extend(self.keys.iter().flatten().flat_map(of_omissible));
        variables
    }

    /// The value of each of [`Self::variables`], if the call fits.
    pub fn values(&self, call: &Object) -> Option<Vec<Object>> {
        let args = call.cdr().items()?;
        let mut args = args.iter();
        let mut values = Vec::from_iter(self.whole.map(|_| call.clone()));
        for _ in &self.required {
            values.push(args.next()?.clone());
        }
        for optional in &self.optional {
            values.extend(optional.values(args.next()));
        }
        let rest = args.as_slice();
        if self.rest.is_some() {
            values.push(Object::list(rest.to_vec()));
        }
        match &self.keys {
            Some(keys) => values.extend(self.key_values(keys, rest)?),
            None if self.rest.is_none() && !rest.is_empty() => return None,
            None => {}
        }
        Some(values)
    }

    fn key_values(&self, keys: &[Omissible], args: &[Object]) -> Option<Vec<Object>> {
        let mut given: Vec<(Symbol, &Object)> = Vec::new();
        for pair in args.chunks(2) {
            let keyword = pair[0].symbol().filter(|it| it.is_keyword())?;
            let is_known = self.allows_other_keys || keys.iter().any(|it| it.keyword == keyword);
            if !is_known || given.iter().any(|(earlier, _)| *earlier == keyword) {
                return None;
            }
            given.push((keyword, pair.get(1)?));
        }
        let mut values = Vec::new();
        for key in keys {
            let found = given.iter().find(|(keyword, _)| *keyword == key.keyword);
            values.extend(key.values(found.map(|(_, value)| *value)));
        }
        Some(values)
    }
}
