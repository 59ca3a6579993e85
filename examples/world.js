// A world in code: a ball on a wire swings into a crate, beside a joint under PD control.
import { World } from 'sultana';

const world = await World.create();
world.setTimeStep(0.002);
world.addGround();

const crate = world.addBox(0.3, 0.3, 0.6, 1, { name: 'crate' });
crate.setPosition([0.3, 0, 0.3]);

const hook = world.addSphere(0.02, 1);
hook.setBodyType('STATIC');
hook.setPosition([0, 0, 1.5]);
const ball = world.addSphere(0.1, 5);
ball.setPosition([-1, 0, 1.5]);
world.addStiffWire(hook, 0, [0, 0, 0], ball, 0, [0, 0, 0], 1);

const turntable = world.addArticulatedSystem(`
  <robot name="turntable">
    <link name="world"/>
    <link name="plate">
      <inertial>
        <mass value="1"/>
        <inertia ixx="0.1" iyy="0.1" izz="0.1" ixy="0" ixz="0" iyz="0"/>
      </inertial>
    </link>
    <joint name="spin" type="continuous">
      <parent link="world"/><child link="plate"/><axis xyz="0 0 1"/>
    </joint>
  </robot>`);
turntable.setPdGains([40], [4]);
turntable.setPdTarget([1.5], [0]);

while (world.getWorldTime() < 3) world.integrate();

// Upright, the crate's centre is 0.3 m high.
console.log(`crate: ${crate.getPosition()[2].toFixed(2)} m high`); // crate: 0.15 m high
const [angle] = turntable.getGeneralizedCoordinate();
console.log(`turntable: ${angle.toFixed(2)} rad`); // turntable: 1.50 rad
