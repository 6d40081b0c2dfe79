// The canvas: its camera, its light, and the way between the screen and the world.
import * as T from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

const SUN = new T.Vector3(-0.5, 1, 0.6).normalize();

/** Where the camera is, from what it looks at. The top leans a hair, which settles which way is up. */
export const SIDES = { front: [0, 0, 1], side: [1, 0, 0], top: [0, 1, 1e-4], angled: [0.4, 0.34, 0.85] };
export type Side = keyof typeof SIDES;

export class Stage {
  readonly scene = new T.Scene();
  readonly camera = new T.PerspectiveCamera(30);
  readonly renderer = new T.WebGLRenderer({ antialias: true });
  readonly canvas = this.renderer.domElement;
  readonly controls = new OrbitControls(this.camera, this.canvas);
  private readonly sun = new T.DirectionalLight("white", 2);
  private readonly fog = new T.Fog("white");
  private radius = 1;

  constructor(onChange: () => void) {
    this.renderer.setPixelRatio(devicePixelRatio);
    this.renderer.shadowMap.enabled = this.renderer.localClippingEnabled = this.sun.castShadow = true;
    this.sun.shadow.mapSize.set(1024, 1024);
    this.sun.shadow.radius = 3;
    this.scene.add(new T.HemisphereLight("white", "#a9a39a", 1.7), this.sun, this.sun.target);
    this.scene.fog = this.fog;
    this.controls.mouseButtons = { LEFT: T.MOUSE.ROTATE, RIGHT: T.MOUSE.ROTATE, MIDDLE: T.MOUSE.PAN };
    this.controls.addEventListener("change", onChange);
    this.camera.position.fromArray(SIDES.angled).normalize();
    addEventListener("resize", onChange);
  }

  setSky(isUnderWater: boolean): void {
    this.scene.background = this.fog.color.set(isUnderWater ? "#d3e6f0" : "#eef0f3");
  }

  /** Looks at a box from the way that the camera looks now. */
  frame(bounds: T.Box3): void {
    const { center, radius } = bounds.getBoundingSphere(new T.Sphere());
    const way = this.camera.position.clone().sub(this.controls.target).normalize();
    this.radius = radius;
    this.controls.target.copy(center);
    this.camera.position.copy(center).addScaledVector(way, 5 * radius * Math.max(innerHeight / innerWidth, 1));
    this.controls.update();
  }

  turnTo(side: Side): void {
    const { camera: { position }, controls } = this, distance = position.distanceTo(controls.target);
    position.fromArray(SIDES[side]).setLength(distance).add(controls.target);
    controls.update();
  }

  /** Whole degrees round and up, as `knead run --view` takes them. */
  angles(): number[] {
    return [this.controls.getAzimuthalAngle(), Math.PI / 2 - this.controls.getPolarAngle()]
      .map((angle) => Math.round(T.MathUtils.radToDeg(angle)));
  }

  /** How long a length looks at a place. */
  pixelsOf(length: number, place: T.Vector3): number {
    const { position, fov } = this.camera;
    return (length * innerHeight) / (2 * position.distanceTo(place) * Math.tan(T.MathUtils.degToRad(fov / 2)));
  }

  glide(by: T.Vector3): void {
    this.camera.position.add(by);
    this.controls.target.add(by);
  }

  rayAt(x: number, y: number): T.Raycaster {
    const caster = new T.Raycaster();
    caster.setFromCamera(new T.Vector2((2 * x) / innerWidth - 1, 1 - (2 * y) / innerHeight), this.camera);
    return caster;
  }

  /** Where a ray is as far from the camera as `depth`. */
  pointOn(caster: T.Raycaster, depth: T.Vector3): T.Vector3 {
    const plane = new T.Plane().setFromNormalAndCoplanarPoint(this.camera.getWorldDirection(new T.Vector3()), depth);
    return caster.ray.intersectPlane(plane, new T.Vector3()) ?? depth.clone();
  }

  draw(): void {
    const { camera, sun, controls: { target } } = this, distance = camera.position.distanceTo(target);
    const reach = Math.max(2 * this.radius, distance / 3);
    if (this.renderer.getSize(new T.Vector2()).manhattanDistanceTo(new T.Vector2(innerWidth, innerHeight))) {
      this.renderer.setSize(innerWidth, innerHeight);
    }
    Object.assign(camera, { aspect: innerWidth / innerHeight, near: distance / 50, far: 50 * distance });
    Object.assign(this.fog, { near: distance + reach / 2, far: 2 * distance + 2 * reach });
    Object.assign(sun.shadow.camera, { left: -reach, right: reach, bottom: -reach, top: reach, near: 0, far: 8 * reach });
    camera.updateProjectionMatrix();
    sun.shadow.camera.updateProjectionMatrix();
    sun.shadow.normalBias = reach / 100;
    sun.position.copy(target).addScaledVector(SUN, 2 * reach);
    sun.target.position.copy(target);
    this.renderer.render(this.scene, camera);
  }
}
