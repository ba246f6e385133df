//! The classes that Angular directives from packages give their elements.

/// Sorted by attribute. Source: the directives' `host` in ng-bootstrap. A menu's text is seen only once it has `show`.
const CLASSES: [(&str, &str); 12] = [
    ("ngbAccordion", "accordion"),
    ("ngbAccordionBody", "accordion-body"),
    ("ngbAccordionButton", "accordion-button"),
    ("ngbAccordionHeader", "accordion-header"),
    ("ngbAccordionItem", "accordion-item"),
    ("ngbDropdownAnchor", "dropdown-toggle"),
    ("ngbDropdownItem", "dropdown-item"),
    ("ngbDropdownMenu", "dropdown-menu show"),
    ("ngbDropdownToggle", "dropdown-toggle"),
    ("ngbNav", "nav"),
    ("ngbNavItem", "nav-item"),
    ("ngbNavLink", "nav-link"),
];

/// The classes of an element that has this attribute, with or without a binding's brackets.
pub(crate) fn classes_of_directive(attribute: &str) -> Option<&'static str> {
    let name = attribute.trim_matches(['[', ']']);
    CLASSES.iter().find(|(directive, _)| *directive == name).map(|(_, classes)| *classes)
}
