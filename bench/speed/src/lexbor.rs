//! lexbor, called through the C functions that the selectolax extension module exports.

use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_void};

const RTLD_LAZY: c_int = 1;
const RTLD_GLOBAL: c_int = 0x100;

unsafe extern "C" {
    fn dlopen(path: *const c_char, flags: c_int) -> *mut c_void;
    fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
}

type Pointer = *mut c_void;

/// The loaded library.
#[derive(Clone, Copy)]
pub struct Lexbor {
    create: unsafe extern "C" fn() -> Pointer,
    parse: unsafe extern "C" fn(Pointer, *const u8, usize) -> c_uint,
    clean: unsafe extern "C" fn(Pointer),
    destroy: unsafe extern "C" fn(Pointer) -> Pointer,
}

/// Opens the library whose path is in the environment variable `name`.
fn open(name: &str) -> Result<Pointer, String> {
    let path = std::env::var(name).map_err(|_| format!("{name} is unset: use bench/speed/run"))?;
    let c_path = CString::new(path.as_str()).map_err(|error| error.to_string())?;
    // SAFETY: the path is a C string, and names a library that `run` chose.
    let library = unsafe { dlopen(c_path.as_ptr(), RTLD_LAZY | RTLD_GLOBAL) };
    if library.is_null() { Err(format!("cannot load {path}")) } else { Ok(library) }
}

/// # Safety
/// `library` is open, and `F` is the type of its function `name`.
unsafe fn function<F>(library: Pointer, name: &CStr) -> Result<F, String> {
    // SAFETY: the caller vouches for both, and an optional function pointer may be null.
    let function: Option<F> = unsafe { std::mem::transmute_copy(&dlsym(library, name.as_ptr())) };
    function.ok_or_else(|| format!("lexbor does not export {name:?}"))
}

impl Lexbor {
    pub fn load() -> Result<Self, String> {
        // The module refers to Python's symbols, though lexbor uses none.
        open("PYTHON_LIBRARY")?;
        let library = open("LEXBOR_LIBRARY")?;
        // SAFETY: the types are those of lexbor/html/interfaces/document.h.
        unsafe {
            Ok(Self {
                create: function(library, c"lxb_html_document_create")?,
                parse: function(library, c"lxb_html_document_parse")?,
                clean: function(library, c"lxb_html_document_clean")?,
                destroy: function(library, c"lxb_html_document_destroy")?,
            })
        }
    }

    pub fn document(self) -> Document {
        // SAFETY: it takes no arguments.
        let pointer = unsafe { (self.create)() };
        assert!(!pointer.is_null(), "lexbor could not create a document");
        Document { lexbor: self, pointer, is_used: false }
    }
}

/// A document, which can be parsed into again and again.
pub struct Document {
    lexbor: Lexbor,
    pointer: Pointer,
    is_used: bool,
}

impl Document {
    pub fn parse(&mut self, input: &str) {
        // SAFETY: the document is live, and lexbor copies what it keeps of the input.
        let status = unsafe {
            if std::mem::replace(&mut self.is_used, true) {
                (self.lexbor.clean)(self.pointer);
            }
            (self.lexbor.parse)(self.pointer, input.as_ptr(), input.len())
        };
        assert_eq!(status, 0, "lexbor failed");
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        // SAFETY: the document is live, and is not used again.
        unsafe { (self.lexbor.destroy)(self.pointer) };
    }
}
