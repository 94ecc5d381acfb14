//! An item as rows, with what Shopify, WooCommerce and other shop systems mean by their keys.

use super::node::{Fields, Kind, Node};
use super::shape::{Shapes, is_variants, with_variants};
use super::surroundings::{is_bookkeeping, store_option};
use super::words::{OFFERS, PRICES, Word};
use crate::cells::words::is_word_for;
use crate::columns::Role;
use crate::rows::OwnedCell;
use shelftag_core::row::Size;

/// Of one item, which is copied for each.
const MOST_STORES: usize = 256;

/// Calls `found` with the line and the fields of each row: the item, or else its variants.
pub fn rows_of<E>(
    mut item: Node,
    shapes: &Shapes,
    mut found: impl FnMut(u32, Fields) -> Result<(), E>,
) -> Result<(), E> {
    if shapes.is_flat() {
        return found(item.line, item.into_fields(false));
    }
    lift_attributes(&mut item, shapes);
    take_first_translation(&mut item);
    take_first_currency(&mut item);
    open_lone_offers(&mut item, shapes);
    let stores = take_stores(&mut item, shapes);
    let mut found = |line, fields: Fields| {
        let Some(Node { key, children, .. }) = &stores else { return found(line, fields) };
        let in_store = |store: &Node| [&fields[..], &[(key.clone(), store.cell.clone())]].concat();
        children.iter().try_for_each(|store| found(line, in_store(store)))
    };
    // Comparison sites give a product an offer for each store.
    let holds_offers = |word: Word| word.is(&OFFERS) || word.is(&PRICES);
    let is_offers = |child: &Node| {
        let has_objects = child.kind == Kind::List && child.branches().next().is_some();
        has_objects && holds_offers(Word::new(&child.key))
    };
    if item.children.iter().any(is_offers) && !shapes.has_own_price(&item) {
        item.children.iter_mut().filter(|c| is_offers(c)).for_each(|c| c.key = "variants".into());
    }
    if let Some(product) = priced_by_variant(&item, shapes) {
        let shared = fields_of(product, shapes);
        for variant in shapes.variants(product) {
            found(variant.line, variant_row(product, &shared, variant, shapes))?;
        }
        return Ok(());
    }
    let (line, mut fields) = (item.line, item.into_fields(shapes.is_xml));
    read_minor_units(&mut fields);
    flag_scheduled_sale(&mut fields);
    found(line, fields)
}

/// Magento and WordPress list prices and dates as pairs of a key and a value.
fn lift_attributes(item: &mut Node, shapes: &Shapes) {
    let listed = item.child("custom_attributes").map_or(&[][..], |pairs| &pairs.children);
    let repeated = item.children.iter().filter(|child| child.key == "postmeta");
    let lifted = Vec::from_iter(listed.iter().chain(repeated).filter_map(|pair| {
        let either = |a, b| pair.child(a).or_else(|| pair.child(b));
        let key = &either("attribute_code", "meta_key")?.cell.text;
        let role = shapes.role(key).filter(|_| item.child(key).is_none())?;
        // A WordPress plugin keeps the id of each custom field under that field's key.
        let value = either("value", "meta_value").filter(|v| !v.cell.text.starts_with("field_"))?;
        let is_term =
            matches!(role, Role::Barcode | Role::Unit | Role::Quantity | Role::MemberFlag);
        (role.is_price() || role.is_date() || is_term)
            .then(|| Node { key: key.clone(), ..value.clone() })
    }));
    item.children.extend(lifted);
}

/// PrestaShop gives a name in each of the shop's languages.
fn take_first_translation(item: &mut Node) {
    let Some(name) = item.children.iter_mut().find(|child| child.key == "name") else { return };
    let first = name.children.first().and_then(|first| match name.kind {
        Kind::List => first.child("id").and(first.child("value")),
        _ => first.child("id").and(Some(first)).filter(|first| first.key == "language"),
    });
    if let Some(first) = first {
        *name = Node::leaf("name", first.line, first.cell.clone());
    }
}

/// An array of one promotion or one seller is read as that object, if it has a price.
fn open_lone_offers(item: &mut Node, shapes: &Shapes) {
    for child in item.children.iter_mut().filter(|child| child.kind == Kind::List) {
        if matches!(child.children[..], [Node { kind: Kind::Object, .. }])
            && (is_word_for("key of promotions", &child.key) || Word::new(&child.key).is("sellers"))
            && shapes.role(&child.key).is_none()
            && shapes.has_own_price(&child.children[0])
        {
            (child.kind, child.children) = (Kind::Object, child.children.remove(0).children);
        }
    }
}

/// Shopware gives a price for each currency, the shop's own first, with the old price within it.
fn take_first_currency(item: &mut Node) {
    let Some(at) =
        item.children.iter().position(|child| child.key == "price" && child.kind == Kind::List)
    else {
        return;
    };
    let Some(first) =
        item.children[at].children.first().filter(|first| first.child("currencyId").is_some())
    else {
        return;
    };
    let gross = |key: &str, price: Option<&Node>| {
        let cell = price.and_then(|price| price.child("gross")).map(|gross| gross.cell.clone());
        Node::leaf(key, first.line, cell.unwrap_or_default())
    };
    let prices = [gross("price", Some(first)), gross("listPrice", first.child("listPrice"))];
    item.children.splice(at..=at, prices);
}

/// Takes out an array that names the several stores in which the item's offer holds.
fn take_stores(item: &mut Node, shapes: &Shapes) -> Option<Node> {
    let is_of_stores = |key: &str| match store_option(shapes) {
        Some(chosen) => key == chosen,
        None => shapes.role(key) == Some(Role::Store),
    };
    let is_name = |node: &Node| node.kind == Kind::Leaf && !node.cell.text.is_empty();
    let at = item.children.iter().position(|Node { kind, key, children, .. }| {
        *kind == Kind::List
            && (2..=MOST_STORES).contains(&children.len())
            && is_of_stores(key)
            && children.iter().all(is_name)
    })?;
    Some(item.children.remove(at))
}

pub fn priced_by_variant<'a>(item: &'a Node, shapes: &Shapes) -> Option<&'a Node> {
    with_variants(item).filter(|product| {
        shapes.facts(product).is_named
            && !shapes.has_own_price(product)
            && shapes.variants(product).next().is_some()
    })
}

fn fields_of(node: &Node, shapes: &Shapes) -> Fields {
    let is_kept = |child: &&Node| !is_variants(&child.key) && !is_bookkeeping(&child.key);
    let children = node.children.iter().filter(is_kept).cloned().collect();
    let mut fields =
        Node { kind: node.kind, children, ..Node::default() }.into_fields(shapes.is_xml);
    // GraphQL's money is an object or null, and both must land in one column.
    for (key, _) in &mut fields {
        key.truncate(key.trim_end_matches(".amount").trim_end_matches("V2").len());
    }
    fields
}

fn variant_row(product: &Node, shared: &Fields, variant: &Node, shapes: &Shapes) -> Fields {
    let mut row = fields_of(variant, shapes);
    let size = size_option(product, variant, shapes).map(OwnedCell::text);
    // Its title is only its options, unless it goes on from the product's. Its weight is for shipping.
    let is_whole_name = |key: &str, own: &str| {
        size.is_none() && text_of(shared, key).is_some_and(|name| own.starts_with(name))
    };
    row.retain(|(key, cell)| match shapes.role(key) {
        Some(Role::Name) => is_whole_name(key, &cell.text),
        _ => !key.starts_with("weight"),
    });
    if !row.iter().any(|(key, _)| shapes.role(key) == Some(Role::Size)) {
        row.extend(size.map(|size| ("size".to_owned(), size)));
    }
    let own = row.len();
    for field in shared {
        match row[..own].iter_mut().find(|(key, _)| *key == field.0) {
            Some((_, cell)) if cell.text.is_empty() => *cell = field.1.clone(),
            Some(_) => {}
            None => row.push(field.clone()),
        }
    }
    row
}

/// The option that is a quantity, or else the one that is called a size.
fn size_option<'a>(product: &'a Node, variant: &'a Node, shapes: &Shapes) -> Option<&'a str> {
    let text = |node: &'a Node, key: &str| node.child(key).map(|child| &child.cell.text[..]);
    let list = |node: &'a Node, key| node.child(key).map_or(&[][..], |list| &list.children);
    let named = |i: usize| {
        list(product, "options")
            .get(i)
            .map(|option| text(option, "name").unwrap_or(&option.cell.text))
    };
    let numbered = ["option1", "option2", "option3"].into_iter().enumerate();
    let selected = list(variant, "selectedOptions").iter();
    let options: Vec<_> = (numbered.map(|(i, key)| (named(i), text(variant, key))))
        .chain(selected.map(|option| (text(option, "name"), text(option, "value"))))
        .chain(["title", "name"].map(|key| (None, text(variant, key))))
        .filter_map(|(name, value)| Some((name, value?)))
        .collect();
    let is_size = |name: &str| shapes.role(name) == Some(Role::Size);
    let quantity = options.iter().find(|(_, value)| Size::read(value).is_quantity());
    let option = quantity.or_else(|| options.iter().find(|(name, _)| name.is_some_and(is_size)));
    option.map(|&(_, value)| value)
}

fn text_of<'a>(fields: &'a Fields, key: &str) -> Option<&'a str> {
    let field = fields.iter().find(|(each, _)| each == key);
    field.map(|(_, cell)| &cell.text[..]).filter(|text| !text.is_empty())
}

/// WooCommerce's Store API.
fn read_minor_units(fields: &mut Fields) {
    let digits = text_of(fields, "prices.currency_minor_unit").and_then(|d| d.parse::<u8>().ok());
    let Some(digits) = digits else { return };
    // The price of a product with a range is only that of its cheapest variation.
    let has_range = text_of(fields, "prices.price_range.min_amount").is_some();
    for (key, cell) in fields {
        let Some(inner) = key.strip_prefix("prices.") else { continue };
        if matches!(inner, "price" | "regular_price" | "sale_price") {
            *key = inner.to_owned();
            *cell = match cell.text.parse::<f64>() {
                _ if has_range => OwnedCell::default(),
                Ok(amount) => OwnedCell::number(amount / 10f64.powi(digits.into())),
                Err(_) => continue,
            };
        }
    }
}

/// WooCommerce's `on_sale` is about the moment of the export. Where there is a start, dates decide.
fn flag_scheduled_sale(fields: &mut Fields) {
    let price = |key| text_of(fields, key)?.parse::<f64>().ok();
    if text_of(fields, "date_on_sale_from").is_some()
        && price("sale_price").zip(price("regular_price")).is_some_and(|(sale, was)| sale < was)
        && let Some((_, flag)) = fields.iter_mut().find(|(key, _)| key == "on_sale")
    {
        *flag = OwnedCell::text("true");
    }
}
