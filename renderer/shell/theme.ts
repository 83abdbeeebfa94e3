import { createTheme, type Theme } from '@mui/material';

export const FONT = '"Inter Variable", system-ui, sans-serif';

const PALETTES = {
  light: {
    primary: { main: '#1559b7' },
    warning: { main: '#a85a00' },
    background: { default: '#f2f4f7', paper: '#ffffff' },
    text: { primary: '#1b2430', secondary: '#566273', disabled: '#8791a0' },
    divider: '#dce1e8',
  },
  dark: {
    primary: { main: '#79b0ff' },
    background: { default: '#12161c', paper: '#1b212a' },
    text: { primary: '#e4e9f0', secondary: '#a0abba', disabled: '#717c8c' },
    divider: '#303946',
  },
};

/** Dense controls, flat surfaces and one accent colour, so that colour on the screen means data. */
export function themeFor(mode: 'light' | 'dark'): Theme {
  const palette = PALETTES[mode];
  const focusRing = { outline: `2px solid ${palette.primary.main}`, outlineOffset: -2 };
  return createTheme({
    palette: { mode, ...palette },
    shape: { borderRadius: 6 },
    typography: {
      fontFamily: FONT,
      h5: { fontSize: 22, fontWeight: 650, letterSpacing: -0.3 },
      h6: { fontSize: 16, fontWeight: 620 },
      subtitle1: { fontSize: 14, fontWeight: 620, lineHeight: 1.4 },
      subtitle2: { fontSize: 13, fontWeight: 620 },
      body1: { fontSize: 13 },
      body2: { fontSize: 13 },
      caption: { fontSize: 11.5, lineHeight: 1.45 },
      overline: { fontSize: 11, fontWeight: 620, letterSpacing: 0.5, color: palette.text.secondary },
      button: { fontSize: 13, fontWeight: 550, textTransform: 'none' },
    },
    components: {
      MuiCssBaseline: {
        styleOverrides: {
          'html, body, #root': { height: '100%', overflow: 'hidden' },
          // Inter would turn the x of a file name such as 16x16 into ×.
          '*': { fontVariantLigatures: 'no-contextual' },
          '::-webkit-scrollbar': { width: 10, height: 10 },
          '::-webkit-scrollbar-thumb': { background: palette.divider, borderRadius: 5 },
          '::-webkit-scrollbar-corner': { background: 'transparent' },
        },
      },
      MuiButtonBase: {
        defaultProps: { disableRipple: true },
        styleOverrides: { root: { '&.Mui-focusVisible': focusRing } },
      },
      MuiButton: {
        defaultProps: { size: 'small', disableElevation: true },
        styleOverrides: { root: { whiteSpace: 'nowrap', flexShrink: 0 } },
      },
      MuiIconButton: { defaultProps: { size: 'small' }, styleOverrides: { root: { borderRadius: 6 } } },
      MuiSvgIcon: { styleOverrides: { root: { fontSize: 18 } } },
      MuiChip: { defaultProps: { size: 'small' }, styleOverrides: { root: { fontSize: 11.5, height: 22 } } },
      MuiPaper: { styleOverrides: { root: { backgroundImage: 'none' } } },
      MuiOutlinedInput: {
        styleOverrides: {
          root: { padding: '0 8px', '&.MuiInputBase-multiline': { padding: '0 8px' } },
          input: { padding: '6px 0', textOverflow: 'ellipsis' },
        },
      },
      MuiSelect: {
        styleOverrides: {
          root: { paddingRight: 0, '&.MuiInputBase-fullWidth .MuiSelect-select': { whiteSpace: 'normal' } },
        },
      },
      MuiInputAdornment: {
        styleOverrides: { root: { '& p': { fontSize: 12 } }, positionStart: { marginRight: 6 } },
      },
      MuiMenu: { defaultProps: { transitionDuration: 0 } },
      MuiListItemText: { styleOverrides: { secondary: { fontSize: 11.5 } } },
      MuiTooltip: {
        defaultProps: { disableInteractive: true },
        styleOverrides: { tooltip: { fontSize: 12, fontWeight: 400, backgroundColor: '#2b3441' } },
      },
      MuiToggleButton: { styleOverrides: { root: { padding: '3px 9px', color: palette.text.secondary } } },
      MuiTabs: { styleOverrides: { root: { minHeight: 38 } } },
      MuiTab: { styleOverrides: { root: { minHeight: 38, minWidth: 0, padding: '8px 14px' } } },
      MuiSlider: { defaultProps: { size: 'small' } },
      MuiAlert: { styleOverrides: { root: { padding: '0 12px' }, icon: { alignItems: 'center' } } },
      MuiTableCell: {
        styleOverrides: {
          root: { borderColor: palette.divider, fontVariantNumeric: 'tabular-nums', padding: '5px 12px' },
          head: { fontWeight: 600, lineHeight: 1.3, backgroundColor: palette.background.paper },
        },
      },
    },
  });
}
