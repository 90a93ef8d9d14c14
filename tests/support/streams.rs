//! Holds a stream's search to that of the whole text.

use crate::load::{GROUPS, Search};
use crate::random::Dice;
use kleene::{Captures, Haystack, Piece, Regex, StreamError};
use std::ops::Range;

pub type Groups = Vec<Option<Range<usize>>>;

/// What a stream has given, all told.
#[derive(Debug, Default)]
pub struct Streamed {
    pub matches: Vec<Groups>,
    pub errors: Vec<(StreamError, Range<usize>)>,
    /// After each feed: the bytes so far, and how many of those had been given out.
    pub progress: Vec<[usize; 2]>,
}

fn groups<const N: usize, H: ?Sized + Haystack>(found: &Captures<N, H>, offset: usize) -> Groups {
    found.iter().map(|group| group.map(|it| offset + it.start()..offset + it.end())).collect()
}

/// Feeds `text` in chunks of the lengths that `cut` gives. It checks that the items are all of it, in order.
pub fn search<const N: usize, H: ?Sized + Haystack>(
    regex: &Regex<N, H>,
    text: &[u8],
    capacity: usize,
    cut: &mut dyn FnMut() -> usize,
) -> Streamed {
    let (mut stream, mut all) = (regex.stream(vec![0; capacity]), Streamed::default());
    let (mut fed, mut given, mut is_finished) = (0_usize, 0, false);
    while !is_finished {
        let chunk = &text[fed..text.len().min(fed.saturating_add(cut()))];
        if fed == text.len() {
            stream.finish();
            is_finished = true;
        } else if fed % 3 == 1 {
            let count = stream.space().iter_mut().zip(chunk).map(|(to, from)| *to = *from).count();
            stream.filled(count);
            assert!(count > 0, "there is no space");
            fed += count;
        } else {
            let count = stream.feed(chunk);
            assert!(count > 0, "there is no room");
            fed += count;
        }
        while let Some(item) = stream.next() {
            let (found, bytes) = match &item {
                Ok(Piece::Between(between)) => (None, Some((*between).as_ref().to_vec())),
                Ok(Piece::Match(found)) => {
                    (Some(groups(found, 0)), Some(found[0].as_ref().to_vec()))
                }
                Err(_) => (None, None),
            };
            let (error, span, offset) = (item.err(), stream.span(), stream.offset() as usize);
            assert_eq!(span.start, given as u64);
            assert_eq!(stream.get(span.clone()), Some(&text[given..span.end as usize]));
            let span = given..span.end as usize;
            assert!(bytes.is_none_or(|bytes| bytes == text[span.clone()]));
            match found {
                Some(found) => {
                    let moved = |group: Range<usize>| offset + group.start..offset + group.end;
                    all.matches.push(found.into_iter().map(|group| group.map(moved)).collect());
                    assert_eq!(all.matches.last().unwrap()[0], Some(span.clone()));
                }
                None => assert!(offset == given && (!span.is_empty() || error.is_some())),
            }
            all.errors.extend(error.map(|error| (error, span.clone())));
            given = span.end;
        }
        all.progress.push([fed, given]);
    }
    assert_eq!(given, text.len());
    all
}

/// The matches of a whole text.
pub fn whole<const N: usize, H: ?Sized + Haystack>(regex: &Regex<N, H>, text: &H) -> Vec<Groups> {
    regex.captures_iter(text).map(|found| groups(&found, 0)).collect()
}

fn check<H: ?Sized + Haystack>(regex: &Regex<GROUPS, H>, text: &H, dice: &mut Dice) {
    let (expected, bytes) = (whole(regex, text), text.as_ref());
    let shown = format!("{regex} in \"{}\"", bytes.escape_ascii());
    let agrees = |capacity, cut: &mut dyn FnMut() -> usize| {
        let streamed = search(regex, bytes, capacity, cut);
        assert_eq!(
            (&streamed.matches, &streamed.errors),
            (&expected, &vec![]),
            "{shown}, {streamed:?}"
        );
        streamed
    };
    let by_bytes = agrees(bytes.len() + 1, &mut || 1);
    // A byte more than was ever undecided, and room for a character before that.
    let undecided = by_bytes.progress.iter().map(|[fed, given]| fed - given).max().unwrap();
    let has_history = regex.as_str().contains("(?<=");
    let enough = if has_history { bytes.len() + 1 } else { undecided + 8 };
    agrees(enough, &mut || 1);
    agrees(enough, &mut || usize::MAX);
    agrees(enough + dice.below(200), &mut {
        let mut dice = Dice(dice.0);
        move || 1 + dice.below(150)
    });
    for first in (1..bytes.len()).filter(|_| bytes.len() < 12 || dice.one_in(bytes.len() / 4)) {
        let mut cuts = [first].into_iter();
        agrees(bytes.len() + 1, &mut || cuts.next().unwrap_or(usize::MAX));
    }

    let (capacity, step) = (dice.below(undecided + 8), dice.pick(&[1, 2, usize::MAX]));
    let cramped = search(regex, bytes, capacity, &mut || step);
    assert!(cramped.errors.iter().all(|error| error.0 == StreamError::TooLong), "{shown}");
    let first_loss = cramped.errors.first().map_or(usize::MAX, |error| error.1.start);
    let is_before = |found: &&Groups| found[0].as_ref().unwrap().start < first_loss;
    assert!(
        cramped.matches.iter().filter(is_before).eq(expected.iter().filter(is_before)),
        "{shown}, in {capacity} bytes: {cramped:?}"
    );
}

/// Cuts each haystack in many ways, with buffers that are large, just large enough and too small.
pub fn check_searches(searches: &[Search], bytes: bool, haystacks: &[Vec<u8>], seed: u64) {
    let dice = &mut Dice(seed);
    for search in searches.iter().filter(|search| search.groups() <= GROUPS) {
        let (over_str, over_bytes) = (search.over_str(), search.over_bytes());
        for haystack in haystacks {
            match bytes {
                true => check(&over_bytes, haystack, dice),
                false => check(&over_str, str::from_utf8(haystack).unwrap(), dice),
            }
        }
    }
}

/// Likewise, under the plans of both targets and of one other set of engines.
pub fn check_search(pattern: &str, bytes: bool, haystacks: &[Vec<u8>], seed: u64) {
    let mut searches = Search::under_every_engine(pattern, bytes);
    let other = searches[seed as usize % searches.len()];
    searches.truncate(2);
    searches.push(other);
    check_searches(&searches, bytes, haystacks, seed);
}
