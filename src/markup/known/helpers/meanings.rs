//! The meanings that a name in a template can have. The readers and the renderer match on these, and not on names.

/// What a function, a filter or an operator computes. The examples show the order of the arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Helper {
    // These evaluate only the arguments that they need.
    /// `a ? b : c`.
    Conditional,
    /// `default(value, fallback)`.
    Default,
    /// `value ?? fallback`, which keeps a value that is false or empty.
    IfMissing,
    /// The first argument that is true, or else the last.
    Or,
    /// The last argument, if all those before it are true.
    And,

    /// Whether a value is false, missing or empty.
    Not,
    /// The opposite of [`Self::Not`].
    IsTruthy,
    /// Whether a variable has a value other than null.
    IsSet,
    /// Whether something is declared, which its value does not tell: PHP's `defined('NAME')`, Ruby's `defined?`.
    IsDeclared,
    Equal,
    /// `a > b`.
    Greater,
    /// `in(value, list)`.
    In,
    /// Whether the page has content for the section of this name.
    HasSection,

    /// The arguments as text, one after another.
    Concat,
    /// `a + b`, which joins texts and adds numbers.
    Add,
    /// `prepend(text, before)`.
    Prepend,
    /// `join(list, separator)`.
    Join,
    /// `implode(separator, list)`.
    Implode,
    /// A `class` attribute's value, from strings and from the keys of maps whose values are true.
    ClassNames,
    /// As [`Self::Conditional`], but all three arguments are evaluated.
    Ternary,
    /// `yesno(condition, "on,off")`.
    YesNo,
    /// `format("btn-%s", kind)`.
    Format,
    /// As [`Self::Format`], but the result is known to be text even if the format is not known.
    Printf,
    /// `get(map, key)`.
    Index,
    /// `append(entries…, list)`.
    Append,
    /// `*list` or `**map`: its entries, as arguments of the call around it.
    Spread,
    /// Its argument, or null if that is blank.
    Presence,
    /// The next of its arguments on each turn of a loop.
    Cycle,

    /// Its first argument, changed in no way that matters to colors: escaped, trimmed or converted.
    Unchanged,
    /// Its first argument, printed without escaping. An unknown value may then hold markup.
    Unescaped,
    /// Unknown text, which is printed even where the call stands as a statement.
    UnknownText,
    /// Unknown markup, such as a form's field.
    UnknownMarkup,

    /// The address of the file with this path.
    Address,
    /// As [`Self::Address`], with the path in the argument `filename` or `path`.
    AddressOfNamedFile,
    /// The address of a WordPress theme's main stylesheet.
    ThemeStylesheet,
    /// WordPress's `bloginfo`: unknown text, or for one argument [`Self::ThemeStylesheet`].
    BlogInfo,
    /// A step from a source to a stylesheet, such as minifying. The file is its last argument.
    AssetPipe,
    /// A list with the addresses of the files that fit a pattern.
    MatchingAssets,
    /// `from_string(name, text)`: a file with this text. It is known only if the text is blank.
    AssetFromText,
    /// `concat(name, files)`: one stylesheet that holds all the files.
    JoinedAssets,
    /// A `<link>` for each stylesheet that is named. A name may lack its `.css`.
    StylesheetLinks,
    /// As [`Self::StylesheetLinks`], for names of which only those with a stylesheet's extension count.
    ViteLinks,

    /// `link_to(text, address, attributes)`: an `<a>`.
    LinkTo,
    /// `content_tag(name, text, attributes)`: an element.
    ContentTag,
    /// An element of this name around a block, or else around unknown text. Named arguments are its attributes.
    Element(&'static str),
    /// An `<input>` of this type.
    Input(&'static str),
    /// `button_to(text, address, attributes)`: a `<button>` in a form of its own.
    ButtonTo,
    /// The block that it is called with, and no markup around that.
    OnlyBlock,
    /// `merge(attributes, further)`: the attributes of a component, with further ones.
    MergeAttributes,
    /// `class(attributes, classes)`: the attributes of a component, with further classes.
    AddClasses,

    /// The content of the block of this name.
    Block,
    /// What the layout has in the block that is being run.
    InheritedBlock,
    /// In a section, the place for what the layout has in it.
    InheritedSection,
    /// The body that a macro was called with.
    Caller,
    /// Without arguments, the content of the page. Otherwise `yield(section, fallback)`.
    Yield,
    /// `content_for(section)`: the content of the section of this name.
    Section,
    /// `prop(name, default)`: the variable of this name, if the caller of a component has set it.
    Prop,
    /// As [`Self::Prop`], but a component further out may have been given the value.
    InheritedProp,
    /// The templates that the application's own files put in the place of a tag.
    PlacedTemplates,
}

/// A call that the reader rewrites into another kind of expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CallForm {
    /// Includes the file that its first argument names, which sees the caller's variables.
    Include,
    /// As [`Self::Include`], but the file sees only the arguments.
    IsolatedInclude,
    /// As [`Self::IsolatedInclude`], also with the named arguments of Rails' `render`.
    RailsRender,
    /// Includes this file of a WordPress theme, or the variant that the first argument names.
    ThemeFile(&'static str),
    /// As [`Self::ThemeFile`], with the file's name as a further first argument.
    TemplatePart,
    /// A list of the arguments, or a map of the named ones.
    List,
    /// A map, from keys and values in turn.
    Dictionary,
    /// The operator with this sign, written as a function.
    Operator(&'static str),
    /// Whether the first argument equals any of the others.
    EqualsAny,
    /// A helper whose name is so common that it is known only in this dialect's own call syntax.
    Helper(Helper),
    /// A helper whose two arguments come in the other order.
    Swapped(Helper),
    /// [`Helper::Conditional`] with the opposite condition.
    Unless,
}

/// A variable that the engine or framework sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SpecialVariable {
    /// The state of the innermost loop, with the fields `first` and `last`.
    Loop,
    /// What a layout, a macro or a component is wrapped around.
    Content,
    UnknownMarkup,
    /// Its fields are the entries of the front matter.
    FrontMatter,
    /// Its fields are the template's variables.
    Locals,
    /// The block that is being run.
    Block,
    /// Data that every template has, also one that sees only its arguments.
    Global,
    /// Its methods make the elements of their names, as in `tag.p`.
    TagBuilder,
    /// Its fields are the sections.
    Sections,
}

/// A field that means the same on whatever value it is read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SpecialField {
    UnknownMarkup,
    /// The address of a file that stands for itself.
    Address,
    /// The text of a stylesheet, and else unknown markup.
    Content,
    /// A property that a list or a map has beside its entries, such as its length.
    OfCollection,
    /// On [`SpecialVariable::Block`], what the layout has in that block.
    InheritedBlock,
    /// A method that is called without brackets.
    Method,
}

/// A call in Go, Ruby, JavaScript or PHP that is made for its effect, or that takes a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SpecialStatement {
    /// Prints nothing.
    Silent,
    /// Names the page's layout.
    Layout,
    /// A method that runs its block for each entry of the receiver.
    Loop,
    /// Adds its block to the section that its first argument names.
    Section,
    /// Puts no markup around its block.
    Transparent,
    /// May change the variable that is its first argument.
    ChangesArgument,
}

/// What a `{% tag %}` of Jinja's family or of Liquid does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    If,
    Unless,
    /// A block whose condition is not written out.
    IfChanged,
    IfEqual,
    IfNotEqual,
    ElseIf,
    /// The last branch of a condition, a loop or a switch.
    Else,
    Switch,
    /// A branch inside a [`Self::Switch`]. Elsewhere it opens a switch, as in Liquid.
    Case,
    When,
    For,
    /// `break` or `continue`. Both end only this turn, so that the later ones are judged too.
    LeaveTurn,

    Extends,
    Block,
    /// Includes a file, which sees the caller's variables.
    Include,
    /// Includes a file, which sees only the arguments.
    IsolatedInclude,
    /// Includes a file, and replaces blocks of it.
    Embed,
    Macro,
    /// Calls a macro with a body.
    Call,
    /// `import "file" as name`.
    Import,
    /// `from "file" import names`.
    FromImport,

    Set,
    Capture,
    /// Evaluates an expression for its effect on a variable.
    Do,
    With,
    Echo,
    /// Holds a statement on each of its lines.
    Lines,

    /// A block whose content is printed as it stands.
    Raw,
    /// A block whose content is code, and is printed as unknown markup.
    Highlight,
    /// A block that becomes a `<style>` element.
    Style,
    /// A block that becomes a `<form>`.
    Form,
    /// Shows the sections that a JSON file lists.
    SectionGroup,
    /// A block whose content is not markup of this page.
    Hidden,
    /// A block that puts no markup around its content.
    Transparent,
    /// `trans`: text in Django, where it has a string; a transparent block in Jinja and Twig.
    Translate,

    /// Prints nothing that is seen.
    Silent,
    /// Prints unknown text.
    UnknownText,
    /// Prints the result of the function with the same name.
    Function,
    /// Prints the result of this helper.
    Helper(Helper),
}

/// What a `@directive` of Blade does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Directive {
    If(DirectiveTest),
    ElseIf(DirectiveTest),
    /// Never has brackets.
    Else,
    /// The last branch of a switch.
    Default,
    /// With brackets, a condition. Without them, the branch of a loop for an empty collection.
    Empty,
    Loop,
    Switch,
    Case,
    Break,
    Continue,

    /// PHP, in its brackets or up to `@endphp`.
    Php,
    /// A block whose content is printed as it stands.
    Verbatim,

    Extends,
    /// Sets a section, unless a page has already done so.
    Section,
    /// Adds to a section.
    Push,
    /// As [`Self::Push`], and always a block.
    PushOnce,
    /// Ends a section.
    EndSection,
    /// Ends a section and prints it.
    Show,
    Include,
    /// An include whose first argument is a condition.
    IncludeWhen,
    IncludeUnless,
    Component,
    Slot,
    /// Lists a component's properties and their defaults.
    Props,
    /// As [`Self::Props`], for those that a component takes from the components around it.
    Aware,

    /// Prints the attribute of its own name, from a list with conditions.
    ListAttribute,
    /// Prints its own name, if its condition holds.
    BooleanAttribute,
    /// Prints the result of the function with the same name.
    Function,
    /// Prints the result of this helper.
    Helper(Helper),
    /// Prints unknown markup, whatever its arguments are.
    UnknownMarkup,
    /// A block that puts no markup around its content.
    Transparent,
    /// Prints nothing that is seen.
    Silent,
}

/// How the brackets of a conditional directive become its condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DirectiveTest {
    /// They hold the condition.
    Holds,
    /// They hold its opposite.
    Fails,
    /// They hold the arguments of this function, so that `@auth` and `@guest` ask the same question.
    FunctionHolds(&'static str),
    FunctionFails(&'static str),
    HasSection,
    LacksSection,
}

/// What a `{{#helper}}` of Handlebars does with its block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BlockHelper {
    If,
    Unless,
    Each,
    With,
    /// Runs it if the two arguments are equal.
    IfEqual,
    /// Runs it if some unknown test of the arguments holds.
    UnknownCondition,
    /// Adds it to the section that the first argument names.
    Section,
    /// Prints the section that the first argument names, or else the block.
    Yield,
    /// Runs it, and then the layout that the first argument names.
    Extend,
}
