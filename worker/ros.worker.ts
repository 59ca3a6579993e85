// One direct connection to a ROS 2 robot, away from the page.
import { expose } from 'comlink';
import { dialMessages } from './network/message-socket.ts';
import { DirectRobot } from './studio/direct-robot.ts';

expose(new DirectRobot(dialMessages));
