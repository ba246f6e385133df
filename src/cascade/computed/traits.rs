//! What an element's style says about its box, short of laying it out.

bitflags::bitflags! {
    /// Facts about a box that follow from its style without layout. Most of those about size and place are guesses.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Traits: u64 {
        const DISPLAY_NONE = 1;
        /// `display: contents`, which paints no background.
        const NO_BOX = 1 << 1;
        /// `visibility: hidden`, its own or inherited.
        const INVISIBLE = 1 << 2;
        /// Clipped away, without size, or far off the screen.
        const CONCEALED = 1 << 3;
        /// `text-indent` moves its text far off the screen.
        const INDENTED_AWAY = 1 << 4;
        /// Positioned `absolute` or `fixed`, so that it may lie over anything. This is not `float`.
        const FLOATING = 1 << 5;
        /// Any `position` but `static`.
        const POSITIONED = 1 << 6;
        /// Floating, and as large as its containing block.
        const COVERING = 1 << 7;
        /// Floating, and placed outside its containing block.
        const OUTLYING = 1 << 8;
        /// Too small for a line of text, or cut to the shape of an icon.
        const ORNAMENT = 1 << 9;
        /// It has a font or a text layout of its own, and so is probably meant to hold text.
        const STYLED_FOR_TEXT = 1 << 10;
        const TEXT_SHADOW = 1 << 11;
        const TEXT_STROKE = 1 << 12;
        /// It has `content`, without which `::before` and `::after` do not exist.
        const GENERATES_BOX = 1 << 13;
        /// Its `content` has words, and not only symbols.
        const GENERATES_WORDS = 1 << 14;
        const ANIMATED = 1 << 15;
        /// It has a filter that we cannot compute.
        const FILTERED = 1 << 16;
        /// `background-clip: text`.
        const CLIPS_TO_TEXT = 1 << 17;
        /// `position: fixed`.
        const FIXED = 1 << 18;
        /// Both its width and its height are set.
        const SIZED = 1 << 19;
        /// No larger than an icon.
        const SMALL = 1 << 20;
        /// Moved up by more than a line, over what comes before it.
        const PULLED_UP = 1 << 21;
        /// An inset shadow may reach far enough in to lie behind the text.
        const FILLED_BY_SHADOW = 1 << 22;
        /// It is a stacking context.
        const ISOLATES = 1 << 23;
        /// Floating, and known to cover all of its containing block.
        const FILLS_CONTAINER = 1 << 24;
        /// A flex or grid container.
        const LAYS_OUT_ITEMS = 1 << 25;
        /// It lies outside its table's background.
        const CAPTION = 1 << 26;
        /// A grid whose one row is `0fr`.
        const COLLAPSES_ROW = 1 << 27;
        const LIST_ITEM = 1 << 28;
        /// Its markers are numbers or letters.
        const NUMBERED = 1 << 29;
        /// `list-style-position: inside`.
        const MARKER_INSIDE = 1 << 30;
        /// Its font draws words as pictures.
        const ICON_FONT = 1 << 31;
        /// Its only font family is `monospace`.
        const MONOSPACE = 1 << 32;
        /// Its `content` has a string that is not blank.
        const GENERATES_GLYPH = 1 << 33;
    }
}
