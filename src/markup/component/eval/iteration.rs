//! Goes through collections. One that is not known gives a single symbol, which stands for all its items.

use super::evaluator::Evaluator;
use super::value::{CodeSite, Symbol, Value, unknown};

/// A longer list is followed this far, and then once more with an unknown item.
const MOST_ITEMS: usize = 128;

/// What a collection holds.
pub(super) struct Items<T> {
    pub values: Vec<T>,
    /// Whether these only stand for an unknown number of items.
    pub is_open: bool,
}

/// What the body of a loop gets for one item.
pub(super) struct Iteration<'a> {
    pub item: Value<'a>,
    /// The index in a list, or the key in an object.
    pub key: Value<'a>,
}

impl<'a> Evaluator<'a> {
    /// What spreading a value into an array gives.
    pub(super) fn items(&mut self, collection: Value<'a>) -> Items<Value<'a>> {
        match self.force(collection) {
            Value::List(list) => Items { values: self.lists[list].items.clone(), is_open: self.lists[list].is_open },
            Value::Nothing | Value::Bool(_) => Items { values: Vec::new(), is_open: false },
            Value::Unknown(symbol) => {
                let item = Symbol {
                    name: symbol.name,
                    declared_type: self.member_type(symbol.declared_type, "0"),
                    role: symbol.role,
                    ..Symbol::new((symbol.id, "item"))
                };
                Items { values: vec![Value::Unknown(item)], is_open: true }
            }
            other => Items { values: vec![self.unknown_result("item", &[other])], is_open: true },
        }
    }

    /// The iterations of a loop over a list, or over an object as in Vue's `v-for`.
    pub(super) fn iterations(&mut self, collection: Value<'a>) -> Items<Iteration<'a>> {
        let collection = self.force(collection);
        let fields = self.fields(collection);
        if !fields.is_empty() {
            let entries = fields.iter().take(MOST_ITEMS);
            let values = entries.map(|field| Iteration { item: field.value, key: self.key_as_text(field) }).collect();
            return Items { values, is_open: false };
        }
        let Items { mut values, mut is_open } = self.items(collection);
        let identity = self.identity(collection);
        // An empty list may be filled by code that is not followed.
        let is_empty_list = values.is_empty() && matches!(collection, Value::List(_));
        if is_empty_list || values.len() > MOST_ITEMS {
            values.truncate(MOST_ITEMS);
            values.push(unknown((identity, "item")));
            is_open = true;
        }
        let iteration = |(index, item): (usize, Value<'a>)| {
            let key = if is_open { unknown((identity, "index")) } else { Value::Number(index as f64) };
            Iteration { item, key }
        };
        Items { values: values.into_iter().enumerate().map(iteration).collect(), is_open }
    }

    /// `collection.map(function)`, with a lazy result for each item.
    pub(super) fn map(&mut self, collection: Value<'a>, function: Value<'a>, site: CodeSite) -> Value<'a> {
        let iterations = self.iterations(collection);
        let mut results = Vec::new();
        for Iteration { item, key } in iterations.values {
            results.push(self.defer_call(function, vec![item, key, collection], site));
        }
        let list = self.new_list(results, site.location);
        self.lists[list].is_open = iterations.is_open;
        Value::List(list)
    }
}
