//! Holds the saved state off the audio thread, and hands that thread what it needs of it.

use std::collections::BTreeMap;
use std::sync::Arc;

use cantoria_dsp::{Settings, VoiceError};
use cantoria_score::Error;
use crossbeam_utils::atomic::AtomicCell;
use parking_lot::Mutex;
use rtrb::{Consumer, Producer, RingBuffer};

use crate::recorded::Recorded;
use crate::repertoire::{Piece, Repertoire, language};
use crate::state::{Document, SavedScore, SavedVoice};
use crate::words::Texts;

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
        let repertoire = Repertoire::read(&document, None).expect("it has no score and no voice");
        Self {
            shelf: Mutex::new(Shelf { document, repertoire, returned: None }),
            mailbox: Arc::default(),
        }
    }

    pub fn document(&self) -> Document {
        let shelf = self.shelf.lock();
        Document { marks: shelf.repertoire.ledger.save(), ..shelf.document.clone() }
    }

    pub fn open(&self, mut document: Document, repertoire: Repertoire) {
        document.marks.clear();
        let mut shelf = self.shelf.lock();
        (shelf.document, shelf.repertoire) = (document, repertoire);
        self.send(&mut shelf);
    }

    pub fn consult<T>(&self, read: impl FnOnce(&Document, &Repertoire) -> T) -> T {
        let shelf = self.shelf.lock();
        read(&shelf.document, &shelf.repertoire)
    }

    /// Keeps the ledger and the score.
    pub fn set_words(
        &self,
        words: String,
        section_words: BTreeMap<String, String>,
        settings: &Settings,
    ) {
        let written = Document { words, section_words, ..Document::default() };
        let texts = Arc::new(Texts::read(&written, language(settings)));
        let mut shelf = self.shelf.lock();
        (shelf.document.words, shelf.document.section_words) =
            (written.words, written.section_words);
        shelf.repertoire.texts = texts;
        self.send(&mut shelf);
    }

    /// Keeps the words and the ledger, and on failure the score too. It reads without the lock.
    pub fn set_score(&self, saved: Option<SavedScore>, settings: &Settings) -> Result<(), Error> {
        let piece =
            saved.as_ref().map(|saved| Piece::read(saved, language(settings))).transpose()?;
        let mut shelf = self.shelf.lock();
        (shelf.document.score, shelf.repertoire.piece) = (saved, piece.map(Arc::new));
        self.send(&mut shelf);
        Ok(())
    }

    /// Keeps all else, and on failure the voice too. It reads without the lock.
    pub fn set_voice(&self, saved: Option<SavedVoice>) -> Result<(), VoiceError> {
        let voice = saved.as_ref().map(|saved| Recorded::read(&saved.bytes)).transpose()?;
        let mut shelf = self.shelf.lock();
        (shelf.document.voice, shelf.repertoire.voice) = (saved, voice);
        self.send(&mut shelf);
        Ok(())
    }

    /// Reads the words and the score in the language that is set, if they have not been. It says
    /// whether the score is new.
    pub fn follow_language(&self, settings: &Settings) -> bool {
        let language = language(settings);
        self.consult(|_, repertoire| repertoire.texts.clone()).read_in(language);
        let stale = self.consult(|document, repertoire| {
            let is_stale = repertoire.piece.as_ref()?.language != language;
            document.score.clone().filter(|_| is_stale)
        });
        let Some(Ok(mut piece)) = stale.as_ref().map(|saved| Piece::read(saved, language)) else {
            return false;
        };
        let mut shelf = self.shelf.lock();
        // Another score may have been opened meanwhile.
        let is_same = shelf.document.score == stale;
        if is_same {
            // Naming the language that was detected anyway must not interrupt the singing.
            if let Some(old) = shelf.repertoire.piece.as_ref().filter(|old| old.song == piece.song)
            {
                piece.song = old.song.clone();
            }
            shelf.repertoire.piece = Some(Arc::new(piece));
            self.send(&mut shelf);
        }
        is_same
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
