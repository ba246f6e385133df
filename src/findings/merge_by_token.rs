//! Makes one finding of the warnings that share a token and an assumption.

use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;

/// Each such warning goes into the worst of its kind among those with the most uses. One that markup shows stays apart, as
/// its elements would else be listed under colors that they do not have.
pub(crate) fn merge_by_token(diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let (mut kept, mut leaders) = (Vec::<Diagnostic>::with_capacity(diagnostics.len()), FxHashMap::default());
    for mut found in diagnostics {
        let details = &found.details;
        let token = details.token.filter(|_| !details.assumptions.is_empty() && details.elements.is_empty());
        let key = token.map(|token| (found.rule, token, details.assumptions.clone()));
        match key.map(|key| *leaders.entry(key).or_insert(kept.len())).and_then(|at| kept.get_mut(at)) {
            Some(leader) => {
                let weight = |one: &Diagnostic| (one.details.selectors.len(), one.pair.map(|pair| -pair.ratio));
                if weight(&found) > weight(leader) {
                    found.details.kindred = std::mem::take(&mut leader.details.kindred);
                    std::mem::swap(leader, &mut found);
                }
                leader.details.kindred.push(found);
            }
            None => kept.push(found),
        }
    }
    kept
}
