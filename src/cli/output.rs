//! Standard output, and files that are written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tempfile::NamedTempFile;

use super::failure::{Failure, Outcome};
use super::ranks;

/// The file that is being written, until it takes its name.
static SCRATCH: Mutex<Option<PathBuf>> = Mutex::new(None);

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// The extensions of pictures, models, documents and archives that are never written. Text must not pass for them.
const FOREIGN_FORMATS: &str = "avif bmp emf eps gif heic ico jpeg jpg pdf pgm png ppm ps svgz tga tif tiff webp wmf \
    3dm 3ds 3mf amf blend dae dwg dxf fbx glb gltf iges igs msh off step stp usd usdz vrml vtk vtp vtu wrl x3d \
    doc docx h5 mat npy npz odt ods pptx xls xlsx bz2 gz tar xz zip zst";

pub enum Destination {
    Standard,
    File(PathBuf),
}

impl Destination {
    /// The file at `path`, or standard output for none or `-`. Fails now if writing later would, or would lose an input.
    pub fn new(path: Option<&Path>, inputs: &[&Path]) -> Outcome<Self> {
        let Some(path) = path.filter(|&path| path != "-" && !ranks::is_helper()) else { return Ok(Self::Standard) };
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if FOREIGN_FORMATS.split_whitespace().any(|foreign| foreign == extension) {
            let advice = "a picture goes to .svg, a mesh to .obj, .ply or .stl, and the answer to any name for text";
            return Err(Failure::usage(format!(
                "cannot write {}: there is no {extension} output; {advice}",
                path.display()
            )));
        }
        let is_input = |target: PathBuf| inputs.iter().any(|input| input.canonicalize().is_ok_and(|it| it == target));
        let probe = match fs::metadata(path) {
            _ if path.is_dir() || path.as_os_str().to_string_lossy().ends_with(std::path::is_separator) => {
                Err(io::ErrorKind::IsADirectory.into())
            }
            _ if is_stream(path) => Ok(()),
            Ok(_) if path.canonicalize().is_ok_and(is_input) => Err(io::Error::other("it is the input")),
            Ok(existing) if existing.permissions().readonly() => Err(io::Error::other("it is read-only")),
            _ if !folder(&target(path)).is_dir() => Err(io::Error::other("its folder does not exist")),
            _ => scratch(&target(path)).map(drop).map_err(|error| error.kind().into()),
        };
        probe.map_err(|error| Failure::usage(format!("cannot write {}: {error}", path.display())))?;
        Ok(Self::File(path.to_owned()))
    }

    /// Writes `content`. A reader that has stopped listening, such as `head`, is no failure.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
        self.write_boxed(Box::new(content))
    }

    /// The work of [`write`](Self::write), which is compiled once for all contents.
    fn write_boxed(&self, content: Content) -> Outcome {
        let (name, written) = match self {
            _ if ranks::is_helper() => return Ok(()),
            Self::Standard => (Path::new("the output"), buffered(io::stdout().lock(), content)),
            Self::File(path) if is_stream(path) => {
                (&**path, File::options().append(true).open(path).and_then(|stream| buffered(stream, content)))
            }
            Self::File(path) => (&**path, replace(&target(path), content)),
        };
        written.or_else(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Ok(()),
            _ => Err(Failure::other(format!("cannot write {}: {error}", name.display()))),
        })
    }
}

type Content<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

/// Removes the part of a file that has been written, before the process ends at a signal.
pub fn abandon() {
    if let Some(path) = &*SCRATCH.lock().unwrap_or_else(PoisonError::into_inner) {
        // It is gone if it has taken its name.
        let _ = fs::remove_file(path);
    }
}

/// A device, a pipe or an open descriptor, which renaming would destroy or miss.
fn is_stream(path: &Path) -> bool {
    let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name));
    is_descriptor || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// Where `path` leads: a symbolic link stays, and its target is replaced.
fn target(path: &Path) -> PathBuf {
    let followed = std::iter::successors(Some(path.to_owned()), |link| Some(folder(link).join(link.read_link().ok()?)));
    followed.take(MAX_LINKS).last().unwrap_or_default()
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != "").unwrap_or(Path::new("."))
}

fn scratch(path: &Path) -> io::Result<NamedTempFile> {
    // Opened as any new file is, for the permissions of one.
    tempfile::Builder::new().prefix(".zeroset-").make_in(folder(path), |name| File::create_new(name))
}

fn buffered(sink: impl Write, content: Content) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    content(&mut out)?;
    out.flush()
}

fn replace(path: &Path, content: Content) -> io::Result<()> {
    let scratch = scratch(path)?;
    *SCRATCH.lock().unwrap_or_else(PoisonError::into_inner) = Some(scratch.path().to_owned());
    if let Ok(existing) = fs::metadata(path) {
        scratch.as_file().set_permissions(existing.permissions())?;
    }
    buffered(scratch.as_file(), content)?;
    scratch.as_file().sync_data()?;
    scratch.persist(path)?;
    Ok(())
}
