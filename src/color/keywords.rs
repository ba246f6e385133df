//! Enums whose variants are named by CSS keywords.

/// Declares an enum whose variants have CSS keywords.
macro_rules! keyword_enum {
    ($(#[$meta:meta])* pub enum $name:ident { $($(#[$doc:meta])* $variant:ident = $keyword:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`", $keyword, "`")] $(#[$doc])* $variant,)+
        }

        impl $name {
            /// All keywords, in the order of the variants.
            pub(crate) const KEYWORDS: &[&str] = &[$($keyword),+];

            /// The keyword that names this value.
            pub fn keyword(self) -> &'static str {
                Self::KEYWORDS[self as usize]
            }

            /// The value with this keyword, in any letter case.
            pub fn from_keyword(keyword: &str) -> Option<Self> {
                $(if keyword.eq_ignore_ascii_case($keyword) { return Some(Self::$variant); })+
                None
            }
        }
    };
}
pub(crate) use keyword_enum;
