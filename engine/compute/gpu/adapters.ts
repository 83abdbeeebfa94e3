/** Finds the best graphics interface of this process or page. */
import * as gpujs from 'gpu.js';
import { GpuError, type DeviceInfo } from './program';

export interface Adapter {
  info: DeviceInfo;
  gpu: gpujs.GPU;
  /** Does the work, then throws if the device had a fault. Otherwise a failed allocation would read as zeros. */
  guard<T>(work: () => Promise<T>): Promise<T>;
}

/** The little of WebGPU that is used directly. */
interface WebGpuContext {
  isLost: boolean;
  adapter: {
    info?: Record<string, unknown>;
    isFallbackAdapter?: boolean;
    requestAdapterInfo(): Promise<Record<string, unknown>>;
  };
  device: {
    pushErrorScope(kind: string): void;
    popErrorScope(): Promise<{ message: string } | null>;
  };
}

const SOFTWARE = /swiftshader|llvmpipe|lavapipe|softpipe|software|basic render|\bwarp\b/i;
const LOST = 'the device was lost';

async function webGpu(): Promise<Adapter | undefined> {
  const { WebGPUContext } = gpujs as unknown as { WebGPUContext: { acquire(): Promise<WebGpuContext> } };
  const context = await WebGPUContext.acquire().catch(() => undefined);
  if (!context) return undefined;
  const { adapter, device } = context;
  const details = adapter.info ?? (await adapter.requestAdapterInfo());
  const words = [details.vendor, details.architecture, details.device, details.description].filter(Boolean);
  const software = Boolean(details.isFallbackAdapter ?? adapter.isFallbackAdapter);
  return {
    info: {
      api: 'WebGPU',
      name:
        [details.device, details.description].filter(Boolean).join(', ') ||
        words.join(' ') ||
        'Unnamed device',
      software: software || SOFTWARE.test(words.join(' ')),
    },
    gpu: new gpujs.GPU({ mode: 'webgpu' }),
    async guard(work) {
      device.pushErrorScope('validation');
      device.pushErrorScope('out-of-memory');
      const result = await work();
      const faults = [await device.popErrorScope(), await device.popErrorScope()];
      const fault = context.isLost ? LOST : faults.find(Boolean)?.message;
      if (fault) throw new GpuError(fault);
      return result;
    },
  };
}

function webGl2(): Adapter | undefined {
  const canvas = globalThis.document?.createElement('canvas');
  const context = canvas?.getContext('webgl2', { alpha: false, depth: false, antialias: false });
  if (!context?.getExtension('EXT_color_buffer_float')) return undefined;
  const unmasked = context.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL;
  const name = String(context.getParameter(unmasked ?? context.RENDERER));
  return {
    info: { api: 'WebGL2', name, software: SOFTWARE.test(name) },
    gpu: new gpujs.GPU({ mode: 'webgl2', canvas, context }),
    async guard(work) {
      const result = await work();
      const code = context.getError();
      if (context.isContextLost()) throw new GpuError(LOST);
      if (code === context.OUT_OF_MEMORY) throw new GpuError('the device ran out of memory');
      if (code !== context.NO_ERROR) throw new GpuError(`WebGL2 gave the error 0x${code.toString(16)}`);
      return result;
    },
  };
}

/** WebGPU, else WebGL2; but hardware before either in software. */
export async function findAdapter(): Promise<Adapter> {
  const first = await webGpu();
  if (first && !first.info.software) return first;
  const second = webGl2();
  const best = second && !second.info.software ? second : (first ?? second);
  if (best) return best;
  throw new GpuError(`no ${globalThis.document ? 'WebGPU or WebGL2' : 'WebGPU'} device was found`);
}
