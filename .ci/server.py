"""An independent Modbus server, with literal values at the addresses of the relay's Modbus manual.

Usage: server.py tcp|rtu|ascii PORT_OR_PATH
"""
import sys

from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext, ModbusSparseDataBlock
from pymodbus.server import StartSerialServer, StartTcpServer
from pymodbus.transaction import ModbusAsciiFramer, ModbusRtuFramer, ModbusSocketFramer

registers = {address: 0 for address in range(0x17)}
for start, words in {
    0x0002: [0x0004],  # T03
    0x0005: [0x1001, 0x8002, 0x2800],  # I01, X09; X02, Q08; Y0C
    0x0100: [1, 0, 0x0100, 0x0006],  # RUN; expansion error
    0x0200: [0, 0, 1234],
    0x0211: [0x423F, 0x000F],  # C02
    0x0220: [0x1A06, 0x1500, 0x040A, 0x1E00],  # Sunday, 2026-06-21 04:10:30
    0x0231: [250],
    0x0402: [50],
    0x0410: [6, 0, 0, 0, 0],
}.items():
    registers.update(enumerate(words, start))
coils = {address: False for address in range(8)}
device = ModbusSlaveContext(
    hr=ModbusSparseDataBlock(registers),
    co=ModbusSparseDataBlock(coils),
    di=ModbusSparseDataBlock({0: False, 1: True}),
    ir=ModbusSparseDataBlock({4: 2048}),
    zero_mode=True,
)
context = ModbusServerContext(slaves={1: device}, single=False)

way, place = sys.argv[1:]
if place.isdigit():
    framer = ModbusSocketFramer if way == "tcp" else ModbusRtuFramer
    StartTcpServer(context=context, address=("127.0.0.1", int(place)), framer=framer)
else:
    framer = ModbusAsciiFramer if way == "ascii" else ModbusRtuFramer
    StartSerialServer(context=context, port=place, baudrate=38400, framer=framer)
