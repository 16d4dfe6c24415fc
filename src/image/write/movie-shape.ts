export interface MovieShape {
  readonly width: number;
  readonly height: number;
  readonly frames: number;
  readonly fps: number;
  readonly transparent: boolean;
}
