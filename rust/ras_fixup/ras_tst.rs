// SPDX-License-Identifier: GPL-2.0

//! `/dev/tst`: a test-and-set routine for MIPS CPUs without ll/sc, with Sony's interface.
//!
//! The device says where the routine goes, and maps it there. `arch/mips/kernel/ras_tst_routine.S`
//! is the routine. This is no misc device because existing systems have a node with major 123.

use core::{borrow::Borrow, ptr::null_mut};
use kernel::{
    bindings,
    error::{from_err_ptr, from_result, to_result},
    iov::IovIterDest,
    mm::virt::VmaNew,
    prelude::*,
};

module! {
    type: TstModule,
    name: "ras_tst",
    description: "Test-and-set for CPUs without ll/sc",
    license: "GPL",
    params: {
        major: u32 {
            default: kernel::bindings::RAS_TST_MAJOR,
            description: "Major number of /dev/tst, or 0 for any that is free",
        },
    },
}

const NAME: &CStr = c"tst";
const NODE_MODE: bindings::umode_t = 0o444;
const MINOR_BITS: u32 = bindings::MINORBITS;

/// A `struct ras_tst_info`.
const INFO: [[u8; 4]; 4] = [
    bindings::RAS_TST_INFO_MAGIC.to_ne_bytes(),
    [0; 4],
    bindings::RAS_TST_ADDRESS.to_ne_bytes(),
    [0; 4],
];

/// A table of callbacks for C, which has raw pointers in it.
#[repr(transparent)]
struct Callbacks<T>(T);

// SAFETY: Neither side writes to the tables, and their pointers are null or lead to constants.
unsafe impl<T> Sync for Callbacks<T> {}

static FILE_OPERATIONS: Callbacks<bindings::file_operations> =
    Callbacks(bindings::file_operations {
        open: Some(open),
        read_iter: Some(read_iter),
        llseek: Some(llseek),
        mmap: Some(mmap),
        ..pin_init::zeroed()
    });

static CLASS: Callbacks<bindings::class> = Callbacks(bindings::class {
    name: kernel::str::as_char_ptr_in_const_context(NAME),
    devnode: Some(devnode),
    ..pin_init::zeroed()
});

/// # Safety
///
/// `file` must be a file that is being opened.
unsafe extern "C" fn open(_inode: *mut bindings::inode, file: *mut bindings::file) -> c_int {
    // SAFETY: By the safety requirements `file` is valid, and not yet shared.
    unsafe { bindings::ras_tst_check_open((*file).f_flags) }
}

/// # Safety
///
/// `kiocb` and `iter` must describe a read that is in progress.
unsafe extern "C" fn read_iter(
    kiocb: *mut bindings::kiocb,
    iter: *mut bindings::iov_iter,
) -> isize {
    // SAFETY: By the safety requirements both are valid, and ours for this call.
    let (position, destination) = unsafe { (&mut (*kiocb).ki_pos, IovIterDest::from_raw(iter)) };
    from_result(|| {
        let info = INFO.as_flattened();
        let wanted = !destination.is_empty() && *position < info.len() as i64;
        match destination.simple_read_from_buffer(position, info)? {
            // A bad buffer must not look like the end of the file.
            0 if wanted => Err(EFAULT),
            copied => Ok(copied as isize),
        }
    })
}

/// # Safety
///
/// `file` must be an open file.
unsafe extern "C" fn llseek(file: *mut bindings::file, offset: i64, whence: c_int) -> i64 {
    let size = INFO.as_flattened().len() as i64;
    // SAFETY: By the safety requirements `file` is valid.
    unsafe { bindings::generic_file_llseek_size(file, offset, whence, i64::MAX, size) }
}

/// # Safety
///
/// `raw` must be an area that is being set up.
unsafe extern "C" fn mmap(_file: *mut bindings::file, raw: *mut bindings::vm_area_struct) -> c_int {
    // SAFETY: By the safety requirements the area is valid and undergoing initial setup.
    let (area, status) = unsafe { (VmaNew::from_raw(raw), bindings::ras_tst_check_mapping(raw)) };
    from_result(|| {
        to_result(status)?;
        // This keeps mprotect() and ptrace() out, of private mappings too.
        area.try_clear_maywrite().map_err(|_| EACCES)?;
        area.set_dontexpand();
        // SAFETY: Nobody else uses the area yet, and the table is static.
        unsafe { (*raw).vm_ops = &raw const bindings::ras_tst_vm_ops };
        Ok(0)
    })
}

/// # Safety
///
/// `mode` must be null or valid for writing.
unsafe extern "C" fn devnode(
    _device: *const bindings::device,
    mode: *mut bindings::umode_t,
) -> *mut c_char {
    // SAFETY: By the safety requirements.
    if let Some(mode) = unsafe { mode.as_mut() } {
        *mode = NODE_MODE;
    }
    null_mut()
}

/// Registers minor 0 of `wanted`, and gives the major number.
fn register_number(wanted: u32) -> Result<u32> {
    // SAFETY: The name and the table are static.
    let given = unsafe {
        bindings::__register_chrdev(wanted, 0, 1, NAME.as_char_ptr(), &FILE_OPERATIONS.0)
    };
    to_result(given)?;
    Ok(if wanted == 0 { given as u32 } else { wanted })
}

/// Has devtmpfs or udev make the node.
fn announce(major: u32) -> Result {
    // SAFETY: The class is static, and this runs once.
    to_result(unsafe { bindings::class_register(&CLASS.0) })?;
    let (number, name) = (major << MINOR_BITS, NAME.as_char_ptr());
    // SAFETY: The class is registered, a parent and data are optional, and the name has no `%`.
    let device = unsafe { bindings::device_create(&CLASS.0, null_mut(), number, null_mut(), name) };
    from_err_ptr(device).map(|_| ())
}

/// Always built in, so nothing is ever unregistered.
struct TstModule;

impl kernel::Module for TstModule {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        // Linux 7.2 gives a reference, and 7.3 the value.
        let wanted = *Borrow::<u32>::borrow(&module_parameters::major.value());
        // SAFETY: This runs once, and before anything can map the device.
        to_result(unsafe { bindings::ras_tst_make_page() })?;
        let major = register_number(wanted)
            .inspect_err(|_| pr_err!("cannot have that major; set ras_tst.major=\n"))?;
        announce(major)?;
        Ok(Self)
    }
}
