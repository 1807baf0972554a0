"""Solves a system through a plugin: python3 solve.py libzeroset_solvers.so 'x^2 + y^2 = 4, x*y = 1'"""

import ctypes
import json
import os
import sys
from ctypes import CDLL, CFUNCTYPE, POINTER, Structure, c_char_p, c_int32, c_size_t, c_uint32, c_uint64, c_void_p
from fractions import Fraction


def table(**fields: type) -> type[Structure]:
    return type("Table", (Structure,), {"_fields_": [("size", c_size_t), *fields.items()]})


Reply = CFUNCTYPE(None, c_void_p, c_void_p, c_size_t)
Host = table(data=c_void_p, reply=Reply, proceed=c_void_p, progress=c_void_p, seed=c_uint64, threads=c_uint32)
Problem = table(text=c_char_p, unused=c_size_t * 11, precision=c_uint32)
Solver = table(name=c_char_p, solve=CFUNCTYPE(c_int32, POINTER(Problem), POINTER(Host)))
Plugin = table(abi_version=c_uint32, solvers=POINTER(POINTER(Solver)), solver_count=c_size_t)

entry = CDLL(os.path.abspath(sys.argv[1])).zeroset_plugin_entry
entry.restype = POINTER(Plugin)
plugin, reply = entry()[0], bytearray()
if plugin.abi_version != 1 or not plugin.solver_count:
    sys.exit(f"{sys.argv[1]} has no solver of ABI version 1")
host = Host(ctypes.sizeof(Host), None, Reply(lambda _, start, length: reply.extend(ctypes.string_at(start, length))))
if plugin.solvers[0][0].solve(Problem(ctypes.sizeof(Problem), sys.argv[2].encode()), host):
    sys.exit(reply.decode())
answer = json.loads(reply)
print(answer["guarantee"], answer.get("count"))
for solution in answer.get("real", []):
    print({name: float(Fraction(lower)) for name, (lower, _) in zip(answer["variables"], solution["sides"])})
