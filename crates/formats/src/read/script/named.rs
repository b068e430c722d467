//! Which of several rings an ideal belongs to.

use super::Script;
use super::rings::quotient;
use crate::name::quoted;
use crate::read::collector::Goal;
use crate::read::cursor::{Cursor, Gap};
use crate::read::variables::Coefficients;
use crate::{Error, Format};

impl<'a> Script<'a, '_, '_> {
    /// Whether this is the name of a polynomial ring.
    pub(super) fn is_ring(&self, name: &str) -> bool {
        self.current == Some(name) || self.parked.contains_key(name)
    }

    /// Names the ring that was just declared.
    pub(super) fn name_ring(&mut self, name: Option<&'a str>) {
        self.current = name;
        if let Some(name) = name {
            self.parked.remove(name);
            self.rings.insert(name);
        }
    }

    /// Puts a ring to use. Where no ring has a name, any name stands for the one in use.
    pub(super) fn enter(&mut self, name: &'a str) -> Result<(), Error> {
        let at = self.cursor.ahead().at;
        if let Some(variables) = self.parked.remove(name) {
            // Changing rings costs as much as a range does.
            self.out.imply_names(variables.names.len(), 0, at)?;
            self.set_ring(variables)?;
            self.current = Some(name);
        } else if self.current.is_some_and(|current| current != name) {
            return Err(
                Error::at(at, format!("the ring {} is not declared", quoted(name)))
                    .with_hint("paste its declaration too"),
            );
        }
        Ok(())
    }

    /// Goes back to the ring that was in use before an ideal named its own.
    pub(super) fn leave(&mut self, outer: Option<&'a str>) -> Result<(), Error> {
        match outer {
            Some(name) if self.out.goal == Goal::Ideals => self.enter(name),
            _ => Ok(()),
        }
    }

    /// Refuses `R/I` and `R.quotient(I)`, where `next` is the place after the name.
    pub(super) fn refuse_quotient(&self, name: &str, mut next: Cursor<'_>) -> Result<(), Error> {
        if self.is_ring(name) && self.out.variables.get(name).is_none() {
            while next.eat(")") {}
            if next.sees("/") || next.sees(".quo") {
                return Err(quotient(next.ahead().at));
            }
        }
        Ok(())
    }

    /// Refuses a ring that is made from a polynomial ring, unless it is a field.
    pub(super) fn refuse_derived(&self, start: Cursor<'_>, end: usize) -> Result<(), Error> {
        let text = &start.text[start.at..end];
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        let field = words
            .clone()
            .any(|word| matches!(word, "frac" | "Frac" | "toField" | "GF"));
        if field || !text.contains('[') && !words.any(|word| self.is_ring(word)) {
            Ok(())
        } else if text
            .rsplit('[')
            .next()
            .is_some_and(|last| last.contains('/'))
        {
            Err(quotient(start.at))
        } else {
            Err(
                Error::at(start.at, "operations on rings are not carried out")
                    .with_hint("declare the ring with its variables, as in R = QQ[x,y]"),
            )
        }
    }

    /// The ring in `R.ideal(x)`, `R*(x)` or `ideal(0_R)`, where `next` is the place after the keyword.
    pub(super) fn owner(&self, mut next: Cursor<'a>) -> Option<&'a str> {
        if self.cursor.text[..next.at].ends_with(".ideal")
            || self.cursor.text[..next.at].ends_with('*')
        {
            return { self.cursor }.word();
        }
        next.bracket();
        next.skip();
        let constant = !next.digits().is_empty() && next.eat("_");
        next.word().filter(|&name| constant && self.is_ring(name))
    }

    /// An ideal in brackets, which may be followed by its ring: `(xy) ⊂ k[x,y]`, or Sage's
    /// `Ideal (x) of Multivariate Polynomial Ring in x, y over Rational Field`.
    pub(super) fn ideal_with_ring(&mut self, depth: usize) -> Result<(), Error> {
        let (start, mut next, mut outer) = (self.cursor, self.cursor, self.current);
        next.keyword(&["Principal"]);
        next.word();
        if start.format != Format::Plain && !self.session || next.pass_brackets().is_none() || {
            next
        }
        .skip()
            == Gap::Line
            && !next.sees("of ")
        {
            return self.item(false, depth);
        }
        let close = next.at;
        if next.keyword(&["of"]).is_some() {
            self.printed_ring(next)?;
        } else if next.keyword(&["in"]).is_some()
            || next.eat_any(&["⊂", "⊆", "\\subseteq", "\\subset"])
        {
            self.cursor = next;
            let name = next.word();
            let declares = next.eat("=");
            if declares {
                self.cursor = next;
            }
            let known = !declares && !next.sees("[") && name.is_some_and(|name| self.is_ring(name));
            if !known && self.polynomial_ring(name.filter(|_| declares))? {
                // On paper, a ring that is spelled out stays in use.
                outer = outer.filter(|_| self.session);
            } else {
                let name = name.ok_or_else(|| self.cursor.expected("a ring"))?;
                self.refuse_quotient(name, next)?;
                self.enter(name)?;
                self.cursor = next;
            }
        } else if let Some(name) = next
            .eat("*")
            .then(|| next.word())
            .flatten()
            .filter(|name| self.is_ring(name))
        {
            self.enter(name)?;
            self.cursor = next;
        } else {
            return self.item(false, depth);
        }
        let end = std::mem::replace(&mut self.cursor, start);
        self.item(false, depth)?;
        if self.cursor.at == close {
            self.cursor = end;
        }
        self.leave(outer)
    }

    /// Sage's `Multivariate Polynomial Ring in x, y over Rational Field`.
    fn printed_ring(&mut self, mut next: Cursor<'a>) -> Result<(), Error> {
        if next.sees("Quotient") || next.sees("Univariate Quotient") {
            return Err(quotient(next.ahead().at));
        }
        next.keyword(&["Multivariate", "Univariate"]);
        ["Polynomial", "Ring", "in"]
            .iter()
            .try_for_each(|word| next.expect(word))?;
        self.cursor = next;
        let variables = self.variables(Coefficients::default())?;
        self.cursor.expect("over")?;
        // In a list, the field ends before the next entry or the closing bracket.
        let rest = self.cursor.rest();
        let ends = |&(at, sign): &(usize, &str)| {
            let after = rest[at + 1..].trim_start_matches(' ');
            sign != ","
                || ["Ideal", "Principal", "\r", "\n"]
                    .iter()
                    .any(|start| after.starts_with(start))
        };
        let len = rest
            .match_indices(['\n', ',', ']'])
            .find(ends)
            .map_or(rest.len(), |end| end.0);
        self.cursor.at += len;
        let coefficients = self.coefficient_ring(&rest[..len]);
        self.set_ring(variables.with_coefficients(coefficients))
    }
}
