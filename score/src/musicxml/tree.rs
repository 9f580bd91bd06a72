//! Parses XML a measure at a time, so that memory does not grow with the markup. Nothing outside
//! the text is ever fetched.

use std::borrow::Cow;
use std::collections::HashMap;

use quick_xml::Reader;
use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesRef, BytesStart, Event};

use crate::error::{Error, Limit, MAX_XML_DEPTH};

/// Elements and references in one measure, or one header.
const MOST_NODES: usize = 1_000_000;
const LONGEST_ENTITY: usize = 64;
const MOST_ENTITIES: usize = 1000;

pub struct Element<'a> {
    tag: BytesStart<'a>,
    text: Cow<'a, str>,
    pub content: Vec<Element<'a>>,
}

pub enum Item<'a> {
    /// A child of the root that holds no music.
    Header(&'a Element<'a>),
    /// One part's share of one measure, whichever of the two encloses the other.
    Measure { part: &'a Element<'a>, measure: &'a Element<'a>, content: &'a [Element<'a>] },
}

impl<'a> Element<'a> {
    fn new(tag: BytesStart<'a>) -> Self {
        Self { tag, text: Cow::Borrowed(""), content: Vec::new() }
    }

    pub fn name(&self) -> &str {
        self.tag.local_name().into_inner()
    }

    pub fn raw_text(&self) -> &str {
        &self.text
    }

    pub fn text(&self) -> &str {
        self.text.trim()
    }

    pub fn attribute(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.tag.attributes();
        let mut all = attributes.with_checks(false).map_while(Result::ok);
        all.find(|attribute| attribute.key.into_inner() == name).map(|attribute| attribute.value)
    }

    pub fn says(&self, name: &str, value: &str) -> bool {
        self.attribute(name).is_some_and(|own| own == value)
    }

    pub fn children<'s>(&'s self, name: &'static str) -> impl Iterator<Item = &'s Self> {
        self.content.iter().filter(move |child| child.name() == name)
    }

    /// What all the children of this name hold.
    pub fn inside<'s>(&'s self, name: &'static str) -> impl Iterator<Item = &'s Self> {
        self.children(name).flat_map(|child| &child.content)
    }

    pub fn child(&self, name: &'static str) -> Option<&Self> {
        self.children(name).next()
    }

    pub fn text_of(&self, name: &'static str) -> &str {
        self.child(name).map_or("", Self::text)
    }

    pub fn number(&self, name: &'static str) -> Option<f64> {
        number(self.text_of(name))
    }
}

/// A program that follows its user's locale may write a decimal comma.
pub fn number(text: &str) -> Option<f64> {
    let number = text.trim().parse().or_else(|_| text.trim().replace(',', ".").parse());
    number.ok().filter(|number: &f64| number.is_finite())
}

/// Hands each item of a score to `take`, up to the first fault.
pub fn walk(text: &str, mut take: impl FnMut(Item) -> Result<(), Error>) -> Result<(), Error> {
    let mut parser = Parser::new(text);
    let root = parser.open()?.ok_or(Error::Unrecognised)?.0;
    let partwise = match root.name() {
        "score-partwise" => true,
        "score-timewise" => false,
        "museScore" => return Err(Error::MuseScore),
        _ => return Err(Error::Unrecognised),
    };
    while let Some((outer, filled)) = parser.open()? {
        if !matches!(outer.name(), "part" | "measure") {
            take(Item::Header(&parser.finish(outer, filled, 2)?))?;
            continue;
        }
        while let Some((inner, filled)) = if filled { parser.open()? } else { None } {
            let inner = parser.finish(inner, filled, 3)?;
            let (part, measure) = if partwise { (&outer, &inner) } else { (&inner, &outer) };
            if measure.name() == "measure" && part.name() == "part" {
                take(Item::Measure { part, measure, content: &inner.content })?;
            }
        }
    }
    Ok(())
}

/// The path of the score that an archive's container lists first.
pub fn root_file(text: &str) -> Result<Option<String>, Limit> {
    let mut parser = Parser::new(text);
    let container = parser
        .open()
        .and_then(|root| root.map(|(root, filled)| parser.finish(root, filled, 1)).transpose());
    let container = match container {
        Err(Error::Limit(limit)) => return Err(limit),
        container => container.ok().flatten(),
    };
    let path =
        container.as_ref().and_then(|c| c.inside("rootfiles").next()?.attribute("full-path"));
    Ok(path.and_then(|path| unescape(&path).ok().map(String::from)))
}

struct Parser<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    entities: HashMap<String, String>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().allow_dangling_amp = true;
        Self { text, reader, entities: HashMap::new() }
    }

    fn next(&mut self) -> Result<Event<'a>, Error> {
        let event = self.reader.read_event();
        let at_end = self.reader.buffer_position() as usize >= self.text.trim_end().len();
        match event {
            Ok(Event::Eof) => Err(Error::Damaged("the XML is cut off".into())),
            Err(_) if at_end => Err(Error::Damaged("the XML is cut off".into())),
            Err(_) => {
                let before = &self.text.as_bytes()[..self.reader.error_position() as usize];
                let line = 1 + memchr::memchr_iter(b'\n', before).count();
                Err(Error::Damaged(format!("the XML breaks down in line {line}")))
            }
            Ok(event) => Ok(event),
        }
    }

    /// The next element to begin, and whether it has content; `None` when its parent ends.
    fn open(&mut self) -> Result<Option<(Element<'a>, bool)>, Error> {
        loop {
            match self.next()? {
                Event::Start(tag) => return Ok(Some((Element::new(tag), true))),
                Event::Empty(tag) => return Ok(Some((Element::new(tag), false))),
                Event::End(_) => return Ok(None),
                Event::DocType(doctype) => self.declare(&doctype)?,
                _ => {}
            }
        }
    }

    /// Takes in entities that are short, plain text. Any other could grow or reach outside.
    fn declare(&mut self, doctype: &str) -> Result<(), Limit> {
        for declaration in doctype.split("<!ENTITY").skip(1) {
            let (name, rest) =
                declaration.trim_start().split_once(char::is_whitespace).ok_or(Limit::Entities)?;
            let rest = rest.trim_start();
            let quote = rest
                .chars()
                .next()
                .filter(|quote| "\"'".contains(*quote))
                .ok_or(Limit::Entities)?;
            let value = rest[1..].split(quote).next().filter(|value| value.len() <= LONGEST_ENTITY);
            let value = value.and_then(|value| unescape(value).ok()).ok_or(Limit::Entities)?;
            self.entities.insert(name.to_owned(), value.into_owned());
            if self.entities.len() > MOST_ENTITIES {
                return Err(Limit::Entities);
            }
        }
        Ok(())
    }

    /// Reads the content of an element that has just begun at this depth.
    fn finish(
        &mut self,
        mut element: Element<'a>,
        filled: bool,
        depth: usize,
    ) -> Result<Element<'a>, Error> {
        if !filled {
            return Ok(element);
        }
        let mut parents: Vec<Element> = Vec::new();
        let mut nodes = 0;
        while nodes < MOST_NODES {
            let event = self.next()?;
            if matches!(event, Event::Start(_) | Event::Empty(_))
                && depth + parents.len() >= MAX_XML_DEPTH
            {
                return Err(Limit::Depth.into());
            }
            nodes += usize::from(!matches!(event, Event::Text(_) | Event::End(_)));
            match event {
                Event::Start(tag) => {
                    parents.push(std::mem::replace(&mut element, Element::new(tag)))
                }
                Event::Empty(tag) => element.content.push(Element::new(tag)),
                Event::End(_) => {
                    let Some(parent) = parents.pop() else { return Ok(element) };
                    let child = std::mem::replace(&mut element, parent);
                    element.content.push(child);
                }
                Event::Text(text) => element.append(text.into_inner()),
                Event::CData(text) => element.append(text.into_inner()),
                Event::GeneralRef(name) => element.append(self.resolve(&name).into()),
                _ => {}
            }
        }
        Err(Limit::Elements.into())
    }

    fn resolve(&self, name: &BytesRef) -> String {
        let declared = self.entities.get(&**name).map(String::as_str);
        let named = resolve_predefined_entity(name)
            .or(declared)
            .or((&**name == "nbsp").then_some("\u{a0}"));
        let numbered = name.resolve_char_ref().ok().flatten();
        numbered.map_or_else(|| named.unwrap_or("").to_owned(), String::from)
    }
}

impl<'a> Element<'a> {
    /// Only the text of an element with no children is ever wanted, and only so much of it.
    fn append(&mut self, text: Cow<'a, str>) {
        const LONGEST_TEXT: usize = 4096;
        if self.text.is_empty() {
            self.text = text;
        } else if self.content.is_empty() && self.text.len() + text.len() < LONGEST_TEXT {
            self.text.to_mut().push_str(&text);
        }
    }
}
