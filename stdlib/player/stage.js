// The state of the objects, messages and bars after some line of a trace. Between lines, all motion is a formula.

/**
 * @typedef {import("./layout.js").Layout} Layout
 * @typedef {import("./layout.js").Route} Route
 * @typedef {import("./layout.js").Pose} Pose
 */

const RADIANS = Math.PI / 180;
const INSTANT = 1e300; // A greater speed takes no time at all.

export class Sprite {
  look = "";
  colour = "";
  /** @type {ReadonlyMap<string, string> | null} It is replaced and never changed, since copies share it. */
  texts = null;
  isPlaced = false;

  // On a route it was at `from` at the time `since`. On a host, x and y are its offset. Otherwise it is going from
  // x and y to the goal.
  /** @type {Route | null} */
  route = null;
  host = 0;
  since = 0;
  from = 0;
  speed = 0;
  /** Where the last `settle` of its accumulating path found it. */
  queuedAt = 0;
  x = 0;
  y = 0;
  goalX = 0;
  goalY = 0;
  arrival = 0;

  facesAhead = false;
  angle = 0;
  spin = 0;
  spinSince = 0;
  spinUntil = 0;

  /** @param {number} time */
  unhinderedAt(time) {
    return this.speed > INSTANT ? Infinity : this.from + this.speed * (time - this.since);
  }
}

export class Stage {
  time = 0;
  /** @type {Map<number, Sprite>} */
  sprites = new Map();
  /** @type {Map<Route, Sprite[]>} Who is on each accumulating path, the foremost first. */
  queues = new Map();
  /** @type {Map<string, string>} */
  messages = new Map();
  /** @type {Map<string, {value: number, rate: number, since: number}>} */
  bars = new Map();

  /** @param {Layout} layout */
  constructor(layout) {
    this.layout = layout;
  }

  copy() {
    const twin = new Stage(this.layout);
    /** @type {Map<Sprite, Sprite>} */
    const twins = new Map();
    for (const [id, sprite] of this.sprites) {
      const same = Object.assign(new Sprite(), sprite);
      twins.set(sprite, same);
      twin.sprites.set(id, same);
    }
    for (const [route, queue] of this.queues) twin.queues.set(route, queue.map((one) => twins.get(one) ?? one));
    return Object.assign(twin, { time: this.time, messages: new Map(this.messages), bars: new Map(this.bars) });
  }

  /**
   * Works out where each object on an accumulating path is. Only those that fit, and the first that doesn't, are
   * looked at, so a queue that grows without end costs no more than a full one.
   * @param {Route} route
   * @param {number} time
   * @returns {number} how many were looked at
   */
  settle(route, time) {
    const queue = this.queues.get(route) ?? [];
    const count = Math.min(queue.length, Math.floor(route.length / route.gap) + 2);
    let limit = route.length;
    for (let i = 0; i < count; i++) {
      queue[i].queuedAt = Math.min(queue[i].unhinderedAt(time), limit);
      limit = queue[i].queuedAt - route.gap;
    }
    for (let i = count; i < queue.length && queue[i].queuedAt > -Infinity; i++) queue[i].queuedAt = -Infinity;
    return count;
  }

  /** @param {number} time */
  settleAll(time) {
    for (const route of this.queues.keys()) this.settle(route, time);
  }

  /**
   * @param {Sprite} sprite
   * @param {number} time
   */
  distanceOf(sprite, time) {
    const route = /** @type {Route} */ (sprite.route);
    if (route.gap > 0) return sprite.queuedAt;
    return route.isCircular ? sprite.unhinderedAt(time) : Math.min(sprite.unhinderedAt(time), route.length);
  }

  /**
   * The accumulating paths must have been settled for this time.
   * @param {Sprite} sprite
   * @param {number} time
   * @param {Pose} pose gets the answer
   * @returns {boolean} whether it can be seen
   */
  locate(sprite, time, pose) {
    const angle = sprite.angle + sprite.spin * (Math.min(time, sprite.spinUntil) - sprite.spinSince);
    if (sprite.route) {
      const distance = this.distanceOf(sprite, time);
      if (sprite.facesAhead) {
        sprite.route.poseAt(Math.max(distance, sprite.route.isCircular ? -Infinity : 0), pose);
      } else {
        sprite.route.pointAt(distance, pose);
        pose.angle = angle;
      }
      return sprite.route.gap === 0 || distance > -sprite.route.gap / 2;
    }
    if (sprite.host) {
      const isSeen = this.locate(this.sprite(sprite.host), time, pose);
      const [cos, sin] = [Math.cos(pose.angle), Math.sin(pose.angle)];
      pose.x += sprite.x * cos - sprite.y * sin;
      pose.y += sprite.x * sin + sprite.y * cos;
      pose.angle += angle;
      return isSeen;
    }
    const share = time >= sprite.arrival ? 1 : (time - sprite.since) / (sprite.arrival - sprite.since);
    pose.x = sprite.x + share * (sprite.goalX - sprite.x);
    pose.y = sprite.y + share * (sprite.goalY - sprite.y);
    pose.angle = angle;
    return sprite.isPlaced;
  }

  /** @param {string | number} id */
  sprite(id) {
    const sprite = this.sprites.get(Number(id));
    if (!sprite) throw new Error(`There is no object ${id}.`);
    return sprite;
  }

  /** @param {Sprite} sprite */
  poseNow(sprite) {
    let carrier = sprite;
    while (carrier.host) carrier = this.sprite(carrier.host);
    if (carrier.route?.gap) this.settle(carrier.route, this.time);
    const pose = { x: 0, y: 0, angle: 0 };
    this.locate(sprite, this.time, pose);
    return pose;
  }

  /**
   * Restarts the motion of a queue from the present, before a change that may free or hold up its members.
   * @param {Route} route
   */
  regroup(route) {
    const queue = this.queues.get(route) ?? [];
    for (let i = this.settle(route, this.time) - 1; i >= 0; i--) {
      queue[i].from = queue[i].queuedAt;
      queue[i].since = this.time;
    }
    return queue;
  }

  /**
   * Takes it off its path or host, and leaves it standing where it is, or at the point given.
   * @param {Sprite} sprite
   * @param {{x: number, y: number} | null} point
   */
  lift(sprite, point = null) {
    const pose = this.poseNow(sprite);
    if (sprite.host || sprite.facesAhead) this.aim(sprite, pose.angle);
    if (sprite.route?.gap) {
      const queue = this.regroup(sprite.route);
      const index = queue.indexOf(sprite);
      if (index === 0) queue.shift();
      else queue.splice(index, 1);
    }
    sprite.route = null;
    sprite.host = 0;
    sprite.isPlaced = true;
    sprite.x = sprite.goalX = (point ?? pose).x;
    sprite.y = sprite.goalY = (point ?? pose).y;
    sprite.since = sprite.arrival = this.time;
  }

  /**
   * @param {Sprite} sprite
   * @param {number} angle
   */
  aim(sprite, angle, spin = 0, duration = 0) {
    sprite.facesAhead = false;
    sprite.angle = angle;
    sprite.spin = spin;
    sprite.spinSince = this.time;
    sprite.spinUntil = this.time + duration;
  }

  /**
   * Its angle, apart from that of its host.
   * @param {Sprite} sprite
   */
  ownAngle(sprite) {
    return this.poseNow(sprite).angle - (sprite.host ? this.poseNow(this.sprite(sprite.host)).angle : 0);
  }

  /** @param {Sprite} sprite */
  isDirectional(sprite) {
    return sprite.look === "arrow" || "directional" in (this.layout.classes.get(sprite.look)?.item.options ?? {});
  }

  /**
   * @param {Sprite} sprite
   * @param {string[]} words
   */
  ride(sprite, [, , name, speed, where, mark]) {
    const route = this.layout.routes.get(name);
    if (!route) throw new Error(`There is no path ${name}.`);
    this.lift(sprite);
    const other = where === "at" ? null : this.sprite(mark);
    if (other && route.gap > 0) this.settle(route, this.time);
    const from = other ? Math.max(this.distanceOf(other, this.time), 0) : Number(mark);
    Object.assign(sprite, { route, from, speed: Number(speed), facesAhead: this.isDirectional(sprite) });
    if (route.gap === 0) return;

    const queue = this.queues.get(route) ?? [];
    this.queues.set(route, queue);
    sprite.queuedAt = -Infinity;
    if (!other && (from === 0 || from >= route.length * (1 - 1e-8))) return void queue.push(sprite);
    this.regroup(route);
    const ahead = other ? queue.indexOf(other) + Number(where === "after")
      : queue.findIndex((one) => one.queuedAt < from);
    queue.splice(ahead < 0 ? queue.length : ahead, 0, sprite);
  }

  /**
   * @param {Sprite} sprite
   * @param {string[]} words
   */
  move(sprite, [, , way, x, y, manner, amount]) {
    this.lift(sprite);
    sprite.goalX = Number(x) + (way === "by" ? sprite.x : 0);
    sprite.goalY = Number(y) + (way === "by" ? sprite.y : 0);
    const [across, up] = [sprite.goalX - sprite.x, sprite.goalY - sprite.y];
    const length = Math.hypot(across, up);
    if (length === 0) return;
    sprite.arrival = this.time + (manner === "in" ? Number(amount) : length / Number(amount));
    if (this.isDirectional(sprite)) this.aim(sprite, Math.atan2(up, across));
  }

  /**
   * @param {Sprite} sprite
   * @param {string[]} words
   */
  turn(sprite, [, , way, degrees, time]) {
    const [start, duration] = [this.ownAngle(sprite), Number(time)];
    let change = Number(degrees) * RADIANS;
    if (way === "to") change = Math.atan2(Math.sin(change - start), Math.cos(change - start));
    if (duration > 0) this.aim(sprite, start, change / duration, duration);
    else this.aim(sprite, start + change);
  }

  /**
   * @param {Sprite} sprite
   * @param {number} speed
   */
  changeSpeed(sprite, speed) {
    if (sprite.route?.gap) this.regroup(sprite.route);
    else sprite.from = this.distanceOf(sprite, this.time);
    sprite.since = this.time;
    sprite.speed = speed;
  }

  /**
   * Carries out a line of the trace. Those that describe the whole run are the Film's.
   * @param {string[]} words
   */
  apply(words) {
    const [command, id, first, second, third] = words;
    switch (command) {
      case "time": return void (this.time = Number(id));
      case "create": return void this.sprites.set(Number(id), Object.assign(new Sprite(), { look: first }));
      case "destroy": {
        this.lift(this.sprite(id));
        return void this.sprites.delete(Number(id));
      }
      case "class": return void (this.sprite(id).look = first);
      case "colour": return void (this.sprite(id).colour = first);
      case "label": return void (this.sprite(id).texts = new Map(this.sprite(id).texts).set(first, second));
      case "place": return this.lift(this.sprite(id), { x: Number(first), y: Number(second) });
      case "join": return this.lift(this.sprite(id), this.poseNow(this.sprite(first)));
      case "ride": return this.ride(this.sprite(id), words);
      case "speed": return this.changeSpeed(this.sprite(id), Number(first));
      case "move": return this.move(this.sprite(id), words);
      case "turn": return this.turn(this.sprite(id), words);
      case "spin": return this.aim(this.sprite(id), this.ownAngle(this.sprite(id)), Number(first) * RADIANS, Infinity);
      case "attach": {
        this.lift(this.sprite(id), { x: Number(second), y: Number(third) });
        this.aim(this.sprite(id), 0);
        return void (this.sprite(id).host = Number(first));
      }
      case "detach": return this.lift(this.sprite(id));
      case "write": return void this.messages.set(id, first);
      case "fill": return void this.bars.set(id, { value: Number(first), rate: Number(second), since: this.time });
    }
  }

  /**
   * @param {string} name
   * @param {number} time
   */
  barAt(name, time) {
    const bar = this.bars.get(name);
    return bar ? bar.value + bar.rate * (time - bar.since) : 0;
  }
}
