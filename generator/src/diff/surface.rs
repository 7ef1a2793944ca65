//! Everything that a program can name in an SDK.

use std::collections::BTreeMap;

use super::{Change, Verdict, models, operations};
use crate::ir::{Api, Docs, ROOT, ServiceId};

/// The name of a property of an item, and its value.
pub type Aspect = (&'static str, String);

#[derive(Clone, Default)]
pub struct Item {
    pub kind: &'static str,
    /// Empty for the root.
    pub service: String,
    pub parent: Option<String>,
    /// What it is apart from its name, to recognise a rename. Empty if nothing is.
    pub identity: String,
    /// Whether adding it breaks callers.
    pub is_required: bool,
    /// What programs or the wire depend on. Items of one kind list the same aspects.
    pub aspects: Vec<Aspect>,
    /// What may change without a break.
    pub notes: Vec<Aspect>,
    pub docs: Docs,
    /// Items whose changes explain its own.
    pub follows: Vec<String>,
}

impl Item {
    pub fn new(api: &Api, service: ServiceId, kind: &'static str) -> Self {
        Self { kind, service: api.services[service].name.rust.clone(), ..Self::default() }
    }

    pub fn member(&self, kind: &'static str, parent: &str) -> Self {
        Self {
            kind,
            service: self.service.clone(),
            parent: Some(parent.to_owned()),
            ..Self::default()
        }
    }

    pub(super) fn change(
        &self,
        path: &str,
        verdict: Verdict,
        action: &'static str,
        detail: String,
    ) -> Change {
        Change {
            service: self.service.clone(),
            verdict,
            action,
            kind: self.kind,
            path: path.to_owned(),
            parent: self.parent.clone(),
            detail,
        }
    }
}

pub struct Surface {
    pub items: BTreeMap<String, Item>,
}

impl Surface {
    pub fn of(api: &Api) -> Self {
        let mut surface = Self { items: BTreeMap::new() };
        let root = |kind: &'static str| Item::new(api, ROOT, kind);
        let client = Item {
            aspects: vec![("base URL", api.servers.first().cloned().unwrap_or_default())],
            docs: api
                .docs
                .iter()
                .chain(api.groups.iter().flat_map(|it| &it.docs))
                .cloned()
                .collect(),
            ..root("client")
        };
        surface
            .add("Client", Item { notes: vec![("token scopes", api.scopes.join(" "))], ..client });
        for (name, default) in &api.server_variables {
            surface.add(
                format!("server_variable({name:?})"),
                Item { aspects: vec![("default", default.clone())], ..root("server variable") },
            );
        }
        for scheme in &api.schemes {
            surface.add(
                operations::scheme_name(scheme),
                Item { aspects: vec![("place", format!("{:?}", scheme.kind))], ..root("sign-in") },
            );
        }
        for name in api.parts().into_iter().flat_map(|part| part.exports()) {
            surface.add(*name, root("export"));
        }
        for header in &api.headers {
            surface.add(
                format!("headers::{}", header.name.rust),
                Item { aspects: vec![("type", api.describe(&header.ty))], ..root("header") },
            );
        }
        for service in 1..api.services.len() {
            surface.add(&api.services[service].name.rust, Item::new(api, service, "service"));
        }
        models::add(api, &mut surface);
        operations::add(api, &mut surface);
        surface
    }

    pub fn add(&mut self, path: impl Into<String>, item: Item) {
        self.items.insert(path.into(), item);
    }
}

/// An item at the top of a service, which goes without saying if the whole service is new.
pub fn in_service(api: &Api, service: ServiceId, kind: &'static str) -> Item {
    Item {
        parent: (service != ROOT).then(|| api.services[service].name.rust.clone()),
        ..Item::new(api, service, kind)
    }
}

/// A type by the name that it keeps when it moves to the root.
pub fn stable_path(api: &Api, id: usize) -> String {
    match &api.types[id].home {
        Some((service, name)) => format!("{}models::{}", api.module_prefix(*service), name.rust),
        None => api.type_path(id),
    }
}

pub fn describe(api: &Api, ty: &crate::ir::Ty) -> String {
    let text: String = api.describe(ty);
    ty.leaf()
        .id()
        .map_or(text.clone(), |id| text.replace(&api.type_path(id), &stable_path(api, id)))
}
