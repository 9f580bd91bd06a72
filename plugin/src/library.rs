//! Holds the saved state off the audio thread, and hands that thread what it needs of it.

use std::sync::Arc;

use cantoria_dsp::Settings;
use crossbeam_utils::atomic::AtomicCell;
use parking_lot::Mutex;
use rtrb::{Consumer, Producer, RingBuffer};

use crate::repertoire::{Piece, Repertoire, language};
use crate::state::Document;
use crate::words::{Ledger, Texts};

/// Holds only the newest repertoire, so that it cannot fill up while the host is not processing.
type Mailbox = AtomicCell<Option<Box<Repertoire>>>;
const _: () = assert!(Mailbox::is_lock_free());

pub struct Library {
    shelf: Mutex<Shelf>,
    mailbox: Arc<Mailbox>,
}

struct Shelf {
    /// Without its marks, which live in the ledger.
    document: Document,
    repertoire: Repertoire,
    returned: Option<Consumer<Box<Repertoire>>>,
}

/// The audio thread's end. It never locks, and never drops a repertoire.
pub struct Loan {
    pub repertoire: Box<Repertoire>,
    mailbox: Arc<Mailbox>,
    returns: Producer<Box<Repertoire>>,
}

impl Library {
    pub fn new() -> Self {
        let document = Document::default();
        let repertoire = prepare(&document, &Settings::default());
        Self {
            shelf: Mutex::new(Shelf { document, repertoire, returned: None }),
            mailbox: Arc::default(),
        }
    }

    pub fn document(&self) -> Document {
        let shelf = self.shelf.lock();
        Document { marks: shelf.repertoire.ledger.save(), ..shelf.document.clone() }
    }

    pub fn open(&self, mut document: Document, settings: &Settings) {
        let repertoire = prepare(&document, settings);
        document.marks.clear();
        let mut shelf = self.shelf.lock();
        (shelf.document, shelf.repertoire) = (document, repertoire);
        self.send(&mut shelf);
    }

    /// Reads the score again if the Language parameter has changed.
    pub fn follow_language(&self, settings: &Settings) {
        let (mut shelf, language) = (self.shelf.lock(), language(settings));
        let is_stale =
            shelf.repertoire.piece.as_ref().is_some_and(|piece| piece.language != language);
        if is_stale
            && let Some(saved) = &shelf.document.score
            && let Ok(piece) = Piece::read(saved, language)
        {
            shelf.repertoire.piece = Some(Arc::new(piece));
            self.send(&mut shelf);
        }
    }

    /// Takes the place of any earlier loan.
    pub fn lend(&self) -> Loan {
        // Each sending empties the queue and causes at most one return, so it cannot fill.
        let (returns, returned) = RingBuffer::new(4);
        let mut shelf = self.shelf.lock();
        shelf.returned = Some(returned);
        self.mailbox.store(None);
        Loan {
            repertoire: Box::new(shelf.repertoire.clone()),
            mailbox: self.mailbox.clone(),
            returns,
        }
    }

    fn send(&self, shelf: &mut Shelf) {
        while shelf.returned.as_mut().is_some_and(|returned| returned.pop().is_ok()) {}
        self.mailbox.store(Some(Box::new(shelf.repertoire.clone())));
    }
}

impl Loan {
    /// Takes a newer repertoire if there is one, and shows `changed` the old and the new.
    pub fn renew(&mut self, changed: impl FnOnce(&Repertoire, &Repertoire)) {
        if !self.returns.is_full()
            && let Some(new) = self.mailbox.take()
        {
            changed(&self.repertoire, &new);
            let _ = self.returns.push(std::mem::replace(&mut self.repertoire, new));
        }
    }
}

fn prepare(document: &Document, settings: &Settings) -> Repertoire {
    let piece =
        document.score.as_ref().and_then(|saved| Piece::read(saved, language(settings)).ok());
    Repertoire {
        texts: Arc::new(Texts::read(document)),
        ledger: Arc::new(Ledger::load(&document.marks)),
        piece: piece.map(Arc::new),
        seed: document.seed,
    }
}
