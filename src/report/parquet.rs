//! The views of any number of traces, as a Parquet file for each view.

use crate::error::{Error, ErrorKind, Result};
use crate::store::{ColumnType, SqlView, Trace};
use parquet::basic::{Compression, LogicalType, Repetition, TimeUnit, Type as PhysicalType};
use parquet::data_type::{ByteArray, ByteArrayType, DoubleType, Int64Type};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};
use parquet::schema::types::Type;
use rusqlite::Row;
use rusqlite::types::ValueRef;
use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tempfile::NamedTempFile;

/// A view's rows are written out once they take this many bytes of memory.
const ROW_GROUP_BYTES: usize = 16 << 20;
/// That of any new file, before the umask. A temporary file would be private.
const NEW_FILE_MODE: u32 = 0o666;

/// Files that take their names only when [`Self::finish`] has completed them.
pub(crate) struct ParquetFolder {
    views: Vec<SqlView>,
    /// One for each view.
    files: Vec<ViewFile>,
}

pub(crate) struct WrittenFile {
    pub path: PathBuf,
    pub rows: u64,
}

impl ParquetFolder {
    pub fn create(folder: &Path) -> Result<Self> {
        std::fs::create_dir_all(folder).map_err(|error| cannot_write(folder, error))?;
        let views = SqlView::all()?;
        let mut files = Vec::new();
        for view in &views {
            let path = folder.join(&view.name).with_extension("parquet");
            let file = ViewFile::create(folder, &path, view);
            files.push(file.map_err(|error| cannot_write(&path, error))?);
        }
        Ok(Self { views, files })
    }

    /// Opens a trace that [`Self::add`] can read to its end, since rows cannot be taken back.
    pub fn open_whole(&self, path: &Path) -> Result<Trace> {
        let trace = Trace::open(path)?;
        trace.check_views(&self.views)?;
        Ok(trace)
    }

    pub fn add(&mut self, book: &str, trace: &Trace) -> Result {
        for (view, file) in self.views.iter().zip(&mut self.files) {
            trace.for_each_in_view(view, |row| file.add(book, row))?;
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Vec<WrittenFile>> {
        self.files.into_iter().map(ViewFile::finish).collect()
    }
}

fn cannot_write(path: &Path, why: impl std::error::Error + Send + Sync + 'static) -> Error {
    let message = format!("cannot write {}: {why}", path.display());
    Error::new(ErrorKind::Io, message).caused_by(why)
}

struct ViewFile {
    path: PathBuf,
    writer: SerializedFileWriter<NamedTempFile>,
    /// The rows not yet written: the book's column, and then the view's.
    columns: Vec<Buffer>,
    buffered_bytes: usize,
    rows: u64,
}

impl ViewFile {
    fn create(folder: &Path, path: &Path, view: &SqlView) -> parquet::errors::Result<Self> {
        let mut fields = vec![field("book", ColumnType::Text)?];
        let mut columns = vec![Buffer::new(ColumnType::Text)];
        for column in &view.columns {
            fields.push(field(&column.name, column.holds)?);
            columns.push(Buffer::new(column.holds));
        }
        let schema = Type::group_type_builder(&view.name).with_fields(fields);
        let properties = WriterProperties::builder().set_compression(Compression::SNAPPY);
        let file = tempfile::Builder::new()
            .permissions(Permissions::from_mode(NEW_FILE_MODE))
            .tempfile_in(folder)
            // The whole error would name the temporary file.
            .map_err(|error| std::io::Error::from(error.kind()))?;
        let writer =
            SerializedFileWriter::new(file, schema.build()?.into(), properties.build().into())?;
        Ok(Self {
            path: path.into(),
            writer,
            columns,
            buffered_bytes: 0,
            rows: 0,
        })
    }

    fn add(&mut self, book: &str, row: &Row) -> Result {
        self.buffered_bytes += self.columns[0].push(book.into());
        for (index, column) in self.columns[1..].iter_mut().enumerate() {
            self.buffered_bytes += column.push(row.get_ref(index)?);
        }
        self.rows += 1;
        if self.buffered_bytes >= ROW_GROUP_BYTES {
            let written = self.write_row_group();
            written.map_err(|error| cannot_write(&self.path, error))?;
        }
        Ok(())
    }

    fn write_row_group(&mut self) -> parquet::errors::Result<()> {
        if self.buffered_bytes == 0 {
            return Ok(());
        }
        let mut group = self.writer.next_row_group()?;
        let mut buffers = self.columns.iter_mut();
        while let Some(buffer) = buffers.next()
            && let Some(mut column) = group.next_column()?
        {
            buffer.drain_into(&mut column)?;
            column.close()?;
        }
        group.close()?;
        self.buffered_bytes = 0;
        Ok(())
    }

    fn finish(self) -> Result<WrittenFile> {
        let written = WrittenFile {
            path: self.path.clone(),
            rows: self.rows,
        };
        let closed = self.close();
        closed.map_err(|error| cannot_write(&written.path, error))?;
        Ok(written)
    }

    fn close(mut self) -> parquet::errors::Result<()> {
        self.write_row_group()?;
        let file = self.writer.into_inner()?;
        file.persist(&self.path).map_err(|error| error.error)?;
        Ok(())
    }
}

fn field(name: &str, holds: ColumnType) -> parquet::errors::Result<Arc<Type>> {
    let (physical, logical) = match holds {
        ColumnType::Integer => (PhysicalType::INT64, None),
        ColumnType::Real => (PhysicalType::DOUBLE, None),
        ColumnType::Text => (PhysicalType::BYTE_ARRAY, Some(LogicalType::String)),
        ColumnType::Time => {
            let in_utc = LogicalType::timestamp(true, TimeUnit::MILLIS);
            (PhysicalType::INT64, Some(in_utc))
        }
    };
    let field = Type::primitive_type_builder(name, physical)
        .with_logical_type(logical)
        .with_repetition(Repetition::OPTIONAL);
    Ok(field.build()?.into())
}

/// One column of a row group.
struct Buffer {
    /// Those that are not null.
    values: Values,
    /// Parquet's definition level of each row: 1 if it has a value, and 0 for a null.
    levels: Vec<i16>,
}

enum Values {
    Integers(Vec<i64>),
    Reals(Vec<f64>),
    Texts(Vec<ByteArray>),
}

impl Buffer {
    fn new(holds: ColumnType) -> Self {
        let values = match holds {
            ColumnType::Integer | ColumnType::Time => Values::Integers(Vec::new()),
            ColumnType::Real => Values::Reals(Vec::new()),
            ColumnType::Text => Values::Texts(Vec::new()),
        };
        Self {
            values,
            levels: Vec::new(),
        }
    }

    /// Returns the bytes that the value takes.
    fn push(&mut self, value: ValueRef) -> usize {
        let bytes = match (&mut self.values, value) {
            (Values::Integers(integers), ValueRef::Integer(integer)) => {
                integers.push(integer);
                size_of::<i64>()
            }
            (Values::Reals(reals), ValueRef::Real(real)) => {
                reals.push(real);
                size_of::<f64>()
            }
            (Values::Texts(texts), ValueRef::Text(text)) => {
                texts.push(String::from_utf8_lossy(text).as_ref().into());
                size_of::<ByteArray>() + text.len()
            }
            _ => {
                self.levels.push(0);
                return size_of::<i16>();
            }
        };
        self.levels.push(1);
        size_of::<i16>() + bytes
    }

    fn drain_into(
        &mut self,
        column: &mut SerializedColumnWriter,
    ) -> parquet::errors::Result<usize> {
        use std::mem::take;
        let levels = take(&mut self.levels);
        let levels = Some(levels.as_slice());
        match &mut self.values {
            Values::Integers(integers) => {
                let column = column.typed::<Int64Type>();
                column.write_batch(&take(integers), levels, None)
            }
            Values::Reals(reals) => {
                let column = column.typed::<DoubleType>();
                column.write_batch(&take(reals), levels, None)
            }
            Values::Texts(texts) => {
                let column = column.typed::<ByteArrayType>();
                column.write_batch(&take(texts), levels, None)
            }
        }
    }
}
