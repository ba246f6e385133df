//! The functions that join files, each brought to one form.

use smol_str::format_smolstr;

use crate::markup::template::dialect::Dialect;
use crate::markup::template::tree::{Argument, Expr, INCLUDE, RENDER};

pub(super) fn call(dialect: Dialect, name: &str, arguments: Vec<Argument>) -> Expr {
    match (dialect, name) {
        (Dialect::Jinja | Dialect::Ejs, "include") => Expr::Call(INCLUDE.into(), arguments),
        (Dialect::Go, "partial" | "partialCached" | "partials.Include") | (Dialect::Ejs, "partial") => {
            Expr::Call(RENDER.into(), arguments)
        }
        (Dialect::Erb, "render" | "partial" | "erb") => rails_partial(arguments),
        (Dialect::Php, "get_header" | "get_footer" | "get_sidebar") => {
            wordpress_part(Expr::Text(name.trim_start_matches("get_").into(), 0..0), &arguments)
        }
        (Dialect::Php, "get_template_part") => match arguments.split_first() {
            Some((slug, rest)) => wordpress_part(slug.value.clone(), rest),
            None => Expr::markup(),
        },
        _ => Expr::Call(name.into(), arguments),
    }
}

fn rails_partial(mut arguments: Vec<Argument>) -> Expr {
    let names_file = |argument: &Argument| matches!(argument.name.as_deref(), Some("partial" | "layout" | "template"));
    if arguments.first().is_some_and(|first| first.name.is_some())
        && let Some(at) = arguments.iter().position(names_file)
    {
        arguments.swap(0, at);
    }
    for argument in &mut arguments {
        argument.name.take_if(|name| name.as_str() == "locals");
    }
    Expr::Call(RENDER.into(), arguments)
}

/// `slug-name.php` if there is one, else `slug.php`.
fn wordpress_part(slug: Expr, rest: &[Argument]) -> Expr {
    let mut names = Vec::new();
    if let (Expr::Text(slug, at), Some(name)) = (&slug, rest.first().and_then(|name| name.value.literal())) {
        names.push(Argument::plain(Expr::Text(format_smolstr!("{slug}-{name}"), at.clone())));
    }
    names.push(Argument::plain(slug));
    let mut arguments = vec![Argument::plain(Expr::List(names))];
    arguments.extend(rest.get(1).map(|values| Argument::named("$args", values.value.clone())));
    Expr::Call(RENDER.into(), arguments)
}
