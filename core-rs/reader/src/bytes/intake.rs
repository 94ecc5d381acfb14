//! Takes a file's bytes out of their wrapping, and hands them to whatever reads their format.

use super::decoder::Decoder;
use super::gunzip::Gunzip;
use super::magic::{Kind, MAGIC_BYTES, identify, labelled_code_page};
use super::unzip::only_list;
use crate::error::{ReadError, Result};
use crate::formats::{Archive, Text, workbook};
use crate::offers::Finished;
use crate::options::Settings;
use shelftag_core::turns::{Job, end_turn};
use std::io::Read;
use std::rc::Rc;
use std::task::Poll;

const UNZIP_STEP_BYTES: usize = 128 << 10;

/// Call [`Self::push`] or [`Self::end`], then [`Self::step`] until it is false. Then `finish`.
pub struct Intake {
    settings: Rc<Settings>,
    /// This file came out of a zip archive, and so may not be another.
    is_unzipped: bool,
    /// `None` until the first bytes have shown whether the file is gzipped.
    gunzip: Option<Option<Gunzip>>,
    head: Vec<u8>,
    content: Content,
    content_bytes: u64,
    ended: bool,
}

enum Content {
    Unknown(Vec<u8>),
    Text(Box<(Decoder, Text)>),
    /// A zip or a compound file, neither of which can be read from the front.
    Held(Kind, Vec<u8>),
    Reading(Job<Result<Finished>>),
    Read(Box<Finished>),
}

impl Intake {
    pub fn new(settings: Rc<Settings>) -> Self {
        Self {
            settings,
            is_unzipped: false,
            gunzip: None,
            head: Vec::new(),
            content: Content::Unknown(Vec::new()),
            content_bytes: 0,
            ended: false,
        }
    }

    pub fn push(&mut self, chunk: &[u8]) -> Result<()> {
        if self.gunzip.is_some() {
            return self.unwrap(chunk);
        }
        self.head.extend_from_slice(chunk);
        if self.head.len() < 2 && !self.ended {
            return Ok(());
        }
        let head = std::mem::take(&mut self.head);
        self.gunzip = Some(head.starts_with(b"\x1f\x8b").then(Gunzip::default));
        self.unwrap(&head)
    }

    pub fn end(&mut self) -> Result<()> {
        self.ended = true;
        self.push(&[])
    }

    pub fn step(&mut self) -> Result<bool> {
        if let Some(Some(gunzip)) = &mut self.gunzip
            && let Some(inflated) = gunzip.inflate(self.ended)?
        {
            self.take_content(&inflated, false)?;
            return Ok(true);
        }
        if !self.ended {
            return Ok(false);
        }
        match &mut self.content {
            Content::Unknown(_) => self.take_content(&[], true)?,
            Content::Held(kind, file) => {
                let (file, settings) = (std::mem::take(file), self.settings.clone());
                self.content = Content::Reading(match kind {
                    Kind::Zip => Job::new(read_zip(file, settings, self.is_unzipped)),
                    _ => Job::new(workbook::read_xls(file, settings)),
                });
            }
            Content::Reading(job) => {
                if let Poll::Ready(finished) = job.take_turn() {
                    self.content = Content::Read(Box::new(finished?));
                }
            }
            Content::Text(_) | Content::Read(_) => return Ok(false),
        }
        Ok(!matches!(self.content, Content::Text(_)))
    }

    pub fn finish(self) -> Result<Finished> {
        let (mut report, index) = match self.content {
            Content::Read(finished) => *finished,
            Content::Text(parts) => {
                let (mut decoder, mut text) = *parts;
                decoder.push(&[], true, &mut text)?;
                let (mut report, index) = text.finish()?;
                decoder.describe(&mut report);
                (report, index)
            }
            _ => unreachable!("`step` settles the content"),
        };
        let gzip = self.gunzip.flatten().map(|_| "gzip");
        report.read_as.compression = report.read_as.compression.or(gzip);
        Ok((report, index))
    }

    fn unwrap(&mut self, chunk: &[u8]) -> Result<()> {
        match &mut self.gunzip {
            Some(Some(gunzip)) => gunzip.push(chunk),
            _ => self.take_content(chunk, false)?,
        }
        Ok(())
    }

    fn take_content(&mut self, chunk: &[u8], last: bool) -> Result<()> {
        self.content_bytes += chunk.len() as u64;
        if self.content_bytes > self.settings.limits.file_bytes {
            return Err(ReadError::too_large("The list", self.settings.limits.file_bytes));
        }
        if let Content::Unknown(head) = &mut self.content {
            head.extend_from_slice(chunk);
            if head.len() < MAGIC_BYTES && !last {
                return Ok(());
            }
            let head = std::mem::take(head);
            self.content = self.open(&head[..head.len().min(MAGIC_BYTES)])?;
            return self.route(&head);
        }
        self.route(chunk)
    }

    fn open(&self, magic: &[u8]) -> Result<Content> {
        Ok(match identify(magic, self.settings.encoding)? {
            Kind::Text(known) => {
                workbook::check_format(&self.settings, None)?;
                let knows_words = !self.settings.options.is_first_revision();
                let decoder = Decoder::new(known, labelled_code_page(magic), knows_words);
                Content::Text(Box::new((decoder, Text::new(self.settings.clone()))))
            }
            kind => Content::Held(kind, Vec::new()),
        })
    }

    fn route(&mut self, chunk: &[u8]) -> Result<()> {
        // Sheets compress at least fourfold, so a larger file could not inflate within the limit.
        let limit = self.settings.limits.workbook_bytes / 4;
        match &mut self.content {
            Content::Text(parts) => parts.0.push(chunk, false, &mut parts.1)?,
            Content::Held(_, file) if (file.len() + chunk.len()) as u64 > limit => {
                let what = "The workbook or zip file (CSV may be larger)";
                return Err(ReadError::too_large(what, limit));
            }
            Content::Held(_, file) => file.extend_from_slice(chunk),
            _ => unreachable!("the content has been identified, and has not ended"),
        }
        Ok(())
    }

    async fn catch_up(&mut self) -> Result<()> {
        while self.step()? {
            end_turn().await;
        }
        end_turn().await;
        Ok(())
    }
}

async fn read_zip(file: Vec<u8>, settings: Rc<Settings>, is_unzipped: bool) -> Result<Finished> {
    let mut archive = Archive::new(file)?;
    if let Some(format) = workbook::format_of(&archive) {
        return workbook::read_zipped(archive, format, settings).await;
    }
    let position = only_list(&archive)?;
    if is_unzipped {
        return Err(ReadError::not_a_list("a zip archive within a zip archive"));
    }
    let mut list = Intake { is_unzipped: true, ..Intake::new(settings) };
    let (mut entry, mut piece) = (archive.open(position)?, vec![0; UNZIP_STEP_BYTES]);
    while let length @ 1.. =
        entry.read(&mut piece).map_err(|why| ReadError::damaged("bad-zip", why))?
    {
        list.push(&piece[..length])?;
        list.catch_up().await?;
    }
    if entry.limit() != 1 {
        return Err(ReadError::damaged("bad-zip", "a file is not the size it claims"));
    }
    drop(entry);
    drop(archive);
    list.end()?;
    list.catch_up().await?;
    let (mut report, index) = list.finish()?;
    report.read_as.compression = Some("zip");
    Ok((report, index))
}
