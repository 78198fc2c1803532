"""The functions of refront.h. ctypes releases the GIL for each call."""

import ctypes
import os
from ctypes import c_char_p, c_int, c_int32, c_uint64, c_void_p
from pathlib import Path

WarningHook = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)

# Windows finds the DLLs of the compressors beside it.
library = ctypes.CDLL(str(Path(__file__).with_name("librefront.dll" if os.name == "nt" else "librefront.so")))

# After the job, which each takes first. Each returns a status.
_PARAMETERS: dict[str, list[type]] = {
    "set": [c_char_p, c_char_p],
    "set_warning": [WarningHook, c_void_p],
    "set_cancel_flag": [c_void_p],
    "arena_bytes": [c_void_p],
    "renumber_file": [c_char_p, c_char_p],
    "stats_file": [c_char_p, c_int],
    "apply_file": [c_char_p, c_char_p, c_int],
    "verify_files": [c_char_p, c_char_p],
    "split_file": [c_char_p, c_char_p, c_int32],
    "begin": [c_int32, c_int32],
    "begin_split": [c_int32, c_int32],
    "add_elements": [c_int32, c_void_p, c_void_p],
    "add_couplings": [c_int32, c_void_p, c_void_p],
    "add_entries": [c_int32, c_void_p, c_void_p],
    "add_rows": [c_int32, c_void_p, c_void_p],
    "add_points": [c_int32, c_int32, c_void_p],
    "add_weights": [c_int32, c_void_p],
    "add_first_nodes": [c_int32, c_void_p],
    "add_last_nodes": [c_int32, c_void_p],
    "add_element_weights": [c_int32, c_void_p],
    "order": [],
    "split": [c_int32, c_int],
    "read_element_parts": [c_int32, c_void_p, c_void_p],
    "read_node_parts": [c_int32, c_void_p, c_void_p],
    "read_element_order": [c_int32, c_void_p, c_void_p],
    "read_node_order": [c_int32, c_void_p, c_void_p],
    "read_prefront": [c_int32, c_void_p, c_void_p, c_void_p, c_void_p],
    "rewind": [],
    "figure": [c_char_p, c_void_p],
}
for _name, _parameters in _PARAMETERS.items():
    getattr(library, "refront_" + _name).argtypes = [c_void_p, *_parameters]

library.refront_version.restype = c_char_p
library.refront_create.restype = c_void_p
library.refront_destroy.argtypes = [c_void_p]
library.refront_destroy.restype = None
library.refront_message.argtypes = [c_void_p]
library.refront_message.restype = c_char_p
library.refront_figure_name.argtypes = [c_void_p, c_int32]
library.refront_figure_name.restype = c_char_p
library.refront_needed_arena.argtypes = [c_void_p]
library.refront_needed_arena.restype = c_uint64


def version() -> str:
    return str(library.refront_version().decode())
