//! The functions of packages and the globals of JavaScript. `known::functions` says what each one does.

use super::evaluator::Evaluator;
use super::recipe::RecipeKind;
use super::value::{CodeSite, PackageExport, PackageId, Provenance, Value, argument};
use crate::markup::component::ir::OnRepeat;
use crate::markup::component::names::last_part;
use crate::markup::known::functions::{self, Does, TAG_MEMBERS_FACTORY};

impl<'a> Evaluator<'a> {
    /// What a package's export does if it is called, if that is known.
    pub(super) fn package_does(&self, package: PackageId) -> Option<Does> {
        let export = &self.packages[package];
        functions::function(export.provenance.origin(), &export.path)
    }

    pub(super) fn package_member(&mut self, package: PackageId, key: &str, site: CodeSite) -> Value<'a> {
        let PackageExport { provenance, path } = self.packages[package].clone();
        // Only a direct export has special members: `styled.div`, but not `theme.styled.div`.
        let does = if path.contains('.') { None } else { self.package_does(package) };
        match does {
            Some(Does::Styled) => {
                let tag = self.literal(key, site.location);
                self.start_styled(tag)
            }
            Some(Does::TagMembers) if key != TAG_MEMBERS_FACTORY => self.literal(key, site.location),
            Some(Does::Font) => Value::Nothing,
            _ if path.is_empty() => self.package_export(provenance, key),
            _ => self.package_export(provenance, &format!("{path}.{key}")),
        }
    }

    pub(super) fn call_package(&mut self, package: PackageId, arguments: &[Value<'a>], site: CodeSite) -> Value<'a> {
        let PackageExport { provenance, path } = self.packages[package].clone();
        if let Some(does) = self.package_does(package)
            && let Some(result) = self.call_known(does, provenance, arguments, site)
        {
            return result;
        }
        self.unknown_result((provenance, last_part(&path)), arguments)
    }

    /// `None` if the result is not known for these arguments.
    fn call_known(
        &mut self,
        does: Does,
        provenance: Provenance<'a>,
        arguments: &[Value<'a>],
        site: CodeSite,
    ) -> Option<Value<'a>> {
        let first = argument(arguments, 0);
        Some(match does {
            Does::JoinClasses => self.join_classes(arguments, site),
            Does::MergeClasses => self.merge_classes(arguments, site),
            Does::Variants => self.new_recipe(RecipeKind::Joining, arguments, site),
            Does::MergedVariants => self.new_recipe(RecipeKind::Merging, arguments, site),
            Does::Configure(name) => self.package_export(provenance, name),
            Does::Font => Value::Nothing,
            Does::Css => Value::Css(self.new_list(arguments.to_vec(), site.location)),
            Does::Styled => self.start_styled(first),
            Does::GlobalStyle => self.global_style_component(arguments, site),
            Does::UseTheme => self.progress.theme?,
            Does::UseCssModule => Value::Stylesheet(&self.app.files[site.location.file].path),
            Does::CreateContext => self.package_export(Provenance::Context(site.location), ""),
            Does::CreateElement => self.create_element(arguments, site),
            Does::CloneElement => self.clone_element(first, argument(arguments, 1)),
            Does::IsElement => match self.force(first) {
                Value::List(_) | Value::Node(_) => Value::Bool(true),
                _ => return None,
            },
            Does::ToBoolean => Value::Bool(self.is_truthy(first)),
            Does::ToString | Does::PassOn => first,
            Does::MapChildren => self.map(first, argument(arguments, 1), site),
            Does::Map => {
                let &[collection, .., function] = arguments else { return None };
                self.map(collection, function, site)
            }
            Does::When => {
                let taken = if self.is_truthy(first) { argument(arguments, 1) } else { argument(arguments, 2) };
                self.apply(taken, &[], site)
            }
            Does::ObjectAssign => self.object_assign(arguments),
            Does::ObjectKeys => self.list_fields(first, site, |_, key, _| key)?,
            Does::ObjectValues => self.list_fields(first, site, |_, _, value| value)?,
            Does::ObjectEntries => {
                self.list_fields(first, site, |this, key, value| this.list(vec![key, value], site.location))?
            }
            Does::UseRoutes => {
                let props = self.new_object(site.location);
                self.set(props, "router", first);
                let router = self.package_export(provenance, "RouterProvider");
                self.implied_node(router, props, site)
            }
            Does::BindClasses => self.new_class_binder(first, site),
            Does::TagMembers => return None,
        })
    }

    fn object_assign(&mut self, arguments: &[Value<'a>]) -> Value<'a> {
        let target = self.force(argument(arguments, 0));
        if let Some(object) = self.object_for_assignments(target) {
            for &source in arguments.iter().skip(1) {
                self.spread(object, source, OnRepeat::Replace);
            }
        }
        target
    }

    /// A list with an item for the key and the value of each field. `None` if no field is known.
    fn list_fields(
        &mut self,
        object: Value<'a>,
        site: CodeSite,
        item: impl Fn(&mut Self, Value<'a>, Value<'a>) -> Value<'a>,
    ) -> Option<Value<'a>> {
        let mut items = Vec::new();
        for field in self.fields(object) {
            let key = self.key_as_text(&field);
            items.push(item(self, key, field.value));
        }
        if items.is_empty() { None } else { Some(self.list(items, site.location)) }
    }

    fn create_element(&mut self, arguments: &[Value<'a>], site: CodeSite) -> Value<'a> {
        let [tag, after_tag @ ..] = arguments else { return Value::Nothing };
        let props = self.new_object(site.location);
        let mut children = after_tag;
        if let [second, after_second @ ..] = after_tag {
            let second = self.force(*second);
            // Vue's `h` may have the children in the place of the props.
            if !matches!(second, Value::List(_) | Value::Text(_) | Value::Function(_)) {
                self.spread(props, second, OnRepeat::Replace);
                children = after_second;
            }
        }
        if !children.is_empty() {
            let children = self.list(children.to_vec(), site.location);
            self.set(props, "children", children);
        }
        self.implied_node(*tag, props, site)
    }

    fn clone_element(&mut self, element: Value<'a>, props: Value<'a>) -> Value<'a> {
        match (self.only_node(element), self.force(props)) {
            (Some(node), Value::Object(props)) => Value::Node(self.with_more_props(node, props, OnRepeat::Replace)),
            _ => element,
        }
    }
}
