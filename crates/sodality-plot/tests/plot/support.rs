//! Reads a picture back with an independent XML parser.

use std::collections::BTreeMap;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

#[derive(Debug, Default)]
pub(crate) struct Element {
    pub(crate) name: String,
    pub(crate) attributes: BTreeMap<String, String>,
    pub(crate) text: String,
    pub(crate) children: Vec<Element>,
}

impl Element {
    /// Panics unless `svg` is well formed, inert, and has only finite numbers and visible circles.
    pub(crate) fn parse(svg: &str) -> Self {
        let mut reader = quick_xml::Reader::from_str(svg);
        let mut open = vec![(Self::default(), 0)];
        loop {
            let before = reader.buffer_position() as usize;
            let element = match reader.read_event().unwrap() {
                Event::Start(tag) => {
                    open.push((Self::of(&tag), reader.buffer_position() as usize));
                    continue;
                }
                Event::Empty(tag) => Self::of(&tag),
                Event::End(_) => {
                    let (element, start) = open.pop().unwrap();
                    let text = if element.children.is_empty() {
                        &svg[start..before]
                    } else {
                        ""
                    };
                    Self {
                        text: unescape(text).unwrap().into_owned(),
                        ..element
                    }
                }
                Event::Text(_) | Event::GeneralRef(_) => continue,
                Event::Eof => break,
                other => panic!("unexpected {other:?}"),
            };
            open.last_mut().unwrap().0.children.push(element);
        }
        assert_eq!((open.len(), open[0].0.children.len()), (1, 1));
        assert!(!svg.contains(|character: char| character.is_control() && character != '\n'));
        let root = open.remove(0).0.children.remove(0);
        root.assert_sound();
        root
    }

    fn of(tag: &BytesStart<'_>) -> Self {
        let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
        let attributes = tag.attributes().map(Result::unwrap);
        Self {
            name: text(tag.name().into_inner().as_ref()),
            attributes: attributes
                .map(|pair| {
                    (
                        text(pair.key.into_inner().as_ref()),
                        text((*pair.value).as_ref()),
                    )
                })
                .collect(),
            ..Self::default()
        }
    }

    fn assert_sound(&self) {
        let view: Vec<f64> = self.attributes["viewBox"]
            .split(' ')
            .map(|number| number.parse().unwrap())
            .collect();
        for element in self.all() {
            assert!(
                ["svg", "g", "rect", "circle", "path", "text", "title"].contains(&&*element.name)
            );
            for (key, value) in element
                .attributes
                .iter()
                .filter(|(key, _)| *key != "aria-label")
            {
                assert!(
                    !value.contains("NaN") && !value.contains("inf"),
                    "{key}={value}"
                );
            }
            if element.name == "circle" {
                let [x, y, radius] = element.circle();
                assert!(radius > 0.0 && x - radius >= view[0] && x + radius <= view[0] + view[2]);
                assert!(y - radius >= view[1] && y + radius <= view[1] + view[3]);
            }
        }
    }

    pub(crate) fn all(&self) -> Vec<&Self> {
        [self]
            .into_iter()
            .chain(self.children.iter().flat_map(Self::all))
            .collect()
    }

    pub(crate) fn of_class(&self, class: &str) -> Vec<&Self> {
        let mut found = self.all();
        found.retain(|element| {
            element
                .attributes
                .get("class")
                .is_some_and(|own| own == class)
        });
        found
    }

    /// The first element of this name, at any depth.
    pub(crate) fn first(&self, name: &str) -> &Self {
        self.all()
            .into_iter()
            .find(|element| element.name == name)
            .unwrap()
    }

    /// The centre and radius of the first circle.
    pub(crate) fn circle(&self) -> [f64; 3] {
        ["cx", "cy", "r"].map(|key| self.first("circle").attributes[key].parse().unwrap())
    }

    pub(crate) fn says(&self, words: &str) -> bool {
        self.all()
            .iter()
            .any(|element| element.text.contains(words))
    }
}

pub(crate) fn seeded_cases(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
