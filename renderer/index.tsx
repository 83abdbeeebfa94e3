import '@fontsource-variable/inter/wght.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App';
import { connect } from './state/actions';

connect();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
