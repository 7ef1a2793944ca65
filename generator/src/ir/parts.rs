//! Which optional parts of the runtime an SDK needs.

use std::collections::BTreeSet;

use super::{Api, Encoding, Kind, Mode, Scalar, SchemeKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    ApiKey,
    Azure,
    Base64,
    BasicAuth,
    Dates,
    Download,
    Form,
    Multipart,
    Pager,
    Poller,
    Tagged,
    Untagged,
    Upload,
    Uuid,
}

impl Api {
    pub fn parts(&self) -> BTreeSet<Part> {
        let mut parts: BTreeSet<Part> = BTreeSet::new();
        parts.extend(self.config.auth.azure_identity.then_some(Part::Azure));
        parts.extend(self.schemes.iter().filter_map(|scheme| match scheme.kind {
            SchemeKind::Bearer => None,
            SchemeKind::Basic => Some(Part::BasicAuth),
            _ => Some(Part::ApiKey),
        }));
        parts.extend(self.types.iter().filter_map(|it| match it.kind {
            Kind::Tagged(_) => Some(Part::Tagged),
            Kind::Untagged(_) => Some(Part::Untagged),
            _ => None,
        }));
        for operation in &self.operations {
            parts.extend(operation.is_download().then_some(Part::Download));
            parts.extend(match operation.mode {
                Mode::Plain => None,
                Mode::Paged(_) => Some(Part::Pager),
                Mode::LongRunning => Some(Part::Poller),
            });
            match operation.body.as_ref().map(|body| &body.encoding) {
                Some(Encoding::Form(_)) => parts.extend([Part::Form]),
                Some(Encoding::Multipart(_)) => parts.extend([Part::Multipart, Part::Upload]),
                _ => {}
            }
        }
        let in_operations = self.operations.iter().flat_map(|it| it.sent().chain(it.received()));
        let uses = self
            .types
            .iter()
            .flat_map(|it| it.kind.uses())
            .chain(in_operations)
            .chain(self.headers.iter().map(|it| &it.ty));
        let scalars = [
            (Scalar::Base64, Part::Base64),
            (Scalar::Date, Part::Dates),
            (Scalar::Timestamp, Part::Dates),
            (Scalar::Upload, Part::Upload),
            (Scalar::Uuid, Part::Uuid),
        ];
        parts.extend(uses.filter_map(|ty| scalars.iter().find(|it| ty.holds(it.0))).map(|it| it.1));
        parts
    }
}

impl Part {
    /// The public names that it brings to the crate's root.
    pub fn exports(self) -> &'static [&'static str] {
        match self {
            Self::ApiKey => &["ClientBuilder::api_key"],
            Self::Azure => &["auth::AzureCredential"],
            Self::Base64 => &["Base64"],
            Self::BasicAuth => &["ClientBuilder::basic_auth"],
            Self::Dates => &["Date", "Timestamp", "jiff"],
            Self::Download => &["Download"],
            Self::Pager => &["Items", "Pages", "ResumePoint"],
            Self::Poller => &["ClientBuilder::poll_interval", "PollState", "Poller"],
            Self::Upload => &["Upload"],
            Self::Uuid => &["Uuid", "uuid"],
            Self::Form | Self::Multipart | Self::Tagged | Self::Untagged => &[],
        }
    }
}
