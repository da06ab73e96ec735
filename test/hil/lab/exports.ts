/** One spectrum, 6400 to 6600 MHz with its peak in the middle, as each family of instruments saves it. */
export const FREQUENCIES_HZ = [6.4e9, 6.5e9, 6.6e9];
export const LEVELS = [-60.5, -41.25, -58];

export const EXPORTS = {
  xSeries: `AllTrace
Swept SA
A.33.03,N9020B
508 B25 P08 ,01
Number of Points,3
Sweep Time,0.25
Start Frequency,6400000000
Average Type,Power(RMS)
RBW,1000000
RBW Filter,Gaussian
RBW Filter BW,3dB
VBW,3000000
Ref Level Offset,0
Trace Type,Clearwrite,Maxhold,Maxhold
Detector,Normal,Average,Peak
Trace Math,Off,Off,Off
Trace Name,Trace1,Trace2,Trace3
X Axis Units,Hz
Y Axis Units,dBm
DATA
6400000000,-1000,-60.5,-50
6500000000,-1000,-41.25,-31
6600000000,-1000,-58,-48
`,
  esa: ` 03/02/24   09:15:00,C:\\TRACE001.CSV
Title:                   ,
Model:                   ,E4407B
Serial Number:           ,US00000000\0
Resolution Bandwidth:    ,1000000,Hz
Video Bandwidth:         ,3000000,Hz
Sweep Time:              ,2.50000e-01,Sec
Num Points:              ,0003


,Trace 1,Trace 2,Trace 3
Hz,dBm,dBm,dBm
6400000000.000, -6.05000e+01, -2.14748e+03, -2.14748e+03
6500000000.000, -4.12500e+01, -2.14748e+03, -2.14748e+03
6600000000.000, -5.80000e+01, -2.14748e+03, -2.14748e+03
`,
  n9340: `File:,/bd0/N9340DATA/TAG.CSV
System Parameter:,Default Unit:dBm/Hz/s
Ref,0.00dBm,Ref Offset,0.000000
Start Freq,6400000000.000000,Stop Freq,6600000000.000000
VBW,3000000.000000,AUTO,RBW,1000000.000000,MAN
VBW/RBW,3.00,AUTO,Sweep Time,0.250000,AUTO

Marker,Marker Trace,Mode,X Axis,Amplitude,Delta X,Delta Y
1,1,Normal,6.5 GHz,-41.25dBm,,
2,1,Normal,6.6 GHz,-58.00dBm,,

Trace Data:(Unit:dBm)
Frequency(Hz),Trace1(MAXH),
6400000000.000000,-60.50,
6500000000.000000,-41.25,
6600000000.000000,-58.00,
`.replace(/[,\n]/g, '\0$&'),
  n9320: `Title:,Trace 1,
Resolution Bandwidth:,1000000,Hz
Num Points:,3,
 ,,
No.,Frequency,Amplitude
1,6400000000.000000Hz,-6.050000000e+01dBm
2,6500000000.000000Hz,-4.125000000e+01dBm
3,6600000000.000000Hz,-5.800000000e+01dBm
`,
  fieldFox: `! FILETYPE CSV
! VERSION 1.0,1
! TIMESTAMP Monday, 04 March 2024 10:00:00
! MODEL N9917A
! DATA Freq,SA Max Hold,SA Blank,SA Clear-Write
! FREQ UNIT Hz
! DATA UNIT dBm
BEGIN
6400000000,-60.5,-70,-66
6500000000,-41.25,-70,-47
6600000000,-58,-70,-64
END
`,
  fsw: `Type;FSW-26;
Version;5.20;
Mode;ANALYZER;
Transducer;OFF;
Start;6400000000,000000;Hz
Level Offset;0,000000;dB
RBW;1000000,000000;Hz
VBW;3000000,000000;Hz
SWT;0,250000;s
Window;1;Frequency Sweep
x-Unit;Hz;
y-Unit;dBm;
Trace;1;
Trace Mode;BLANK;
Trace;2;
Trace Mode;MAX HOLD;
Detector;RMS;
Values;3;
6400000000;-60,5;
6500000000;-41,25;
6600000000;-58;
Trace;3;
Trace Mode;CLR/WRITE;
Detector;AUTOPEAK;
Values;3;
6400000000;-50;-90
6500000000;-31;-91
6600000000;-48;-92
Window;2;Marker Table
Type;Ref;Trc;X-Value;Y-Value
M1;;2;6500000000;-41,25
`,
  fph: `Name,Sweep (T1),,,Name,Sweep (T2),,
Date,03/04/2024,,,Date,03/04/2024,,
Time,10:00:00,,,Time,10:00:00,,
Ref Offset,0,dB,,Ref Offset,0,dB,
RBW,1000000,Hz,,RBW,1000000,Hz,
VBW,3000000,Hz,,VBW,3000000,Hz,
SWT,250,ms,,SWT,250,ms,
Trace Mode,Max Hold,,,Trace Mode,Clear / Write,,
Trace Detector,RMS,,,Trace Detector,Max Peak,,
Primary Transducer,- - -,,,Primary Transducer,- - -,,

Frequency [Hz],Magnitude [dBm],,,Frequency [Hz],Magnitude [dBm],,
6400000000,-60.5,,,6400000000,-50,,
6500000000,-41.25,,,6500000000,-31,,
6600000000,-58,,,6600000000,-48,,
`,
  signalVu: `Spectrum 1,3/4/2024 10:00:00 AM
[Global Parameters]
Reference Level,0,dBm
[Parameters]
Span,200000000,Hz
Resolution Bandwidth,1000000,Hz
[Trace Parameters]
Spectrogram Trace
Video Bandwidth Enable,true,
Video Bandwidth,3000000,Hz
[Trace Parameters]
Trace 1
Function,MaxHold,
Detection,AverageVRMS,
[Trace Parameters]
Trace 2
Function,Normal,
Detection,PlusPeak,
[Traces]
[Trace]
Trace 1,,dBm,0,0.001
NumberPoints,3
XStart,6400000000,Hz
XStop,6600000000,Hz
-60.5,6400000000
-41.25,6500000000
-58,6600000000
[Trace]
Trace 2,,dBm,0,0.001
NumberPoints,3
XStart,6400000000,Hz
XStop,6600000000,Hz
-50,6400000000
-31,6500000000
-48,6600000000
[Trace]
Math Trace,,dBm,0,0.001
NumberPoints,0
`,
  emcVu: `EMC-EMI 1,03/04/2024 10:00:00
[Global Parameters]
[Parameters]
Ranges,,A,B,
Enabled,,false,true,
RBW,,9000,1000000,Hz,
VBW Enable,,true,true,
Video Bandwidth,,30000,3000000,Hz,
[Trace Parameters]
Scan1 
Trace Processing Function,MaxHold,
scandetector1 Enabled,true,
Detector Type,CISPRPeak,
spotdetector1 Enabled,true,
Detector Type,QuasiPeak,
[Results]
1,B,6500000000,Hz,-41.25,dBm
[Traces]
[Trace]
Scan1 ,,dBm,0,0.01
NumberPoints,3
XUnits,Hz
6400000000,-60.5
6500000000,-41.25
6600000000,-58
`,
  dsa: `Trace2,
Freq,,Amp,,
          6400000000,Hz,              -60.50, dBm,
          6500000000,Hz,              -41.25, dBm,
          6600000000,Hz,              -58.00, dBm,
`,
  spa: `<ANRITSU>
MODEL=MS2720T
# Begin TRACE A Setup
UNITS=0.000000
RBW=1.000000
VBW=3.000000
DETECTION=2.000000
UI_DATA_POINTS=3.000000
# Setup Done

# Begin TRACE B Setup
# Setup Done

# Begin TRACE A Data
P_0=-60.500000 , 6400.000000 MHz
P_1=-41.250000 , 6500.000000 MHz
P_2=-58.000000 , 6600.000000 MHz

# Data Done
# Begin TRACE B Data
P_0=-50.000000 , 6400.000000 MHz
P_1=-31.000000 , 6500.000000 MHz
P_2=-48.000000 , 6600.000000 MHz

# Data Done
# Begin TRACE C Data
# Data Done
`,
};

export const MSI = `NAME Test horn
FREQUENCY 3100
GAIN 12.85 dBd
TILT MECHANICAL
HORIZONTAL 4
0 0.0
90 20.0
180 25.0
270 20.0
VERTICAL 6
0 0.5
10 0.0
90 18.0
180 25.0
270 22.0
350 3.0
`;
