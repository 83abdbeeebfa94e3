@echo off
rem The command line of an installed Slipline. It runs inside the app, with no window.
"%~dp0..\..\Slipline.exe" --log-level=3 --command-line -- %*
