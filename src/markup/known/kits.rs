//! The kits of components that make their CSS at run time, so that only a running page shows their colors.

/// One kit.
pub(crate) struct Kit {
    /// The package that messages name. Its subpaths belong to it too.
    pub package: &'static str,
    /// What its tags start with, if they can be used without an import.
    pub tag_prefix: Option<&'static str>,
}

const fn kit(package: &'static str, tag_prefix: Option<&'static str>) -> Kit {
    Kit { package, tag_prefix }
}

/// Sorted by package.
const KITS: [Kit; 17] = [
    kit("@chakra-ui/react", None),
    kit("@elastic/eui", None),
    kit("@fluentui/react", None),
    kit("@fluentui/react-components", None),
    kit("@mantine/core", None),
    kit("@material-ui/core", None),
    kit("@mui/joy", None),
    kit("@mui/material", None),
    kit("@shoelace-style/shoelace", Some("sl-")),
    kit("ant-design-vue", Some("a-")),
    kit("antd", None),
    kit("baseui", None),
    kit("grommet", None),
    kit("naive-ui", Some("n-")),
    kit("primevue", None),
    kit("theme-ui", None),
    kit("vuetify", Some("v-")),
];

/// The kit that an import comes from.
pub(crate) fn kit_of(specifier: &str) -> Option<&'static Kit> {
    KITS.iter()
        .find(|kit| specifier.strip_prefix(kit.package).is_some_and(|rest| rest.is_empty() || rest.starts_with('/')))
}
