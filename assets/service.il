; The emulator's service program: while X0 is on, the motor turns at the speed of the SPEED potentiometer.
LDP M108
FMOV K20000 D361 K2
MOV K1 D374
; As in the factory's, where it shows how Y10 is numbered.
MOV D321 Y10

LD X0
MUL D354 K7 D0
ADD D0 K8 D0
DMOV D0 D357
SPIN

LDF X0
SHIZ
END
