// `sultana setup --convert`.
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith, sultana, sultanaJson } from '../../testing/harness.ts';
import { packageXml, snapshot } from '../testing/workspace.ts';

const TALKER = {
  'src/repo/talker/package.xml': packageXml(
    'talker',
    '<depend>rclcpp</depend><depend>std_msgs</depend>',
  ),
  'src/repo/talker/CMakeLists.txt': `project(talker)
# Dependencies
find_package(ament_cmake REQUIRED)
find_package(rclcpp REQUIRED)
find_package(Eigen3 3.3 REQUIRED)
add_library(\${PROJECT_NAME} src/talker.cpp)
target_link_libraries(\${PROJECT_NAME} rclcpp::rclcpp \${std_msgs_TARGETS} Eigen3::Eigen)
rosidl_generate_interfaces(talker_msgs msg/Word.msg msg/Odd.idl)
if(BUILD_TESTING)
  find_package(ament_lint_auto REQUIRED)
  ament_lint_auto_find_test_dependencies()
endif()
ament_package()
`,
  'src/repo/talker/src/talker.cpp': '#include <vector>\n#include "rclcpp/rclcpp.hpp"\n',
  'src/repo/talker/msg/Word.msg': 'string word',
  'src/repo/talker/launch/talker.launch.py': '',
};

it('writes a copy that takes the place of the original, and lists what is left to do', async () => {
  const root = folderWith(TALKER);
  const original = snapshot(join(root, 'src/repo'));
  const { to, untranslated } = await sultanaJson('setup', root, '--convert', 'talker');
  expect(snapshot(join(root, 'src/repo'))).toEqual(original);
  expect(readFileSync(join(to, 'CMakeLists.txt'), 'utf8')).toBe(`project(talker)
# Dependencies
# Not translated: find_package(rclcpp REQUIRED)
raisin_find_package(Eigen3 3.3 REQUIRED)
add_library(\${PROJECT_NAME} src/talker.cpp)
target_link_libraries(\${PROJECT_NAME} std_msgs Eigen3::Eigen)
if(BUILD_TESTING)
  # Not translated: ament_lint_auto_find_test_dependencies()
endif()

raisin_find_package(std_msgs REQUIRED)
raisin_install(talker Eigen3 std_msgs)
`);
  expect(untranslated).toEqual(
    [
      'CMakeLists.txt:4: "rclcpp" is part of ROS 2',
      'CMakeLists.txt:8: no code is made from "msg/Odd.idl"',
      'CMakeLists.txt:11: ament_lint_auto_find_test_dependencies() has no counterpart',
      'talker.launch.py: a launch file needs ROS 2',
      'talker.cpp:2: the code uses "rclcpp"',
    ].map((text) => expect.stringContaining(text)),
  );
  expect(await sultanaJson('setup', root)).toMatchObject({
    packages: [{ name: 'talker', path: 'src/converted/talker', build: 'cmake' }],
    ignored: ['src/repo/talker'],
    types: expect.arrayContaining(['talker/msg/Word', 'std_msgs/msg/String']),
    warnings: [],
  });
});

it('takes a folder from elsewhere, and never writes over a copy', async () => {
  const [root, from] = [folderWith({}), join(folderWith(TALKER), 'src/repo/talker')];
  expect((await sultana('setup', root, '--convert', from)).stdout).toMatch(
    /Not translated:\n.*rclcpp/,
  );
  writeFileSync(join(root, 'src/converted/talker/src/talker.cpp'), 'ported');
  const before = snapshot(root);
  for (const wanted of [from, 'talker'])
    expect((await sultana('setup', root, '--convert', wanted)).stderr).toContain('is already here');
  expect((await sultana('setup', root, '--convert', 'none')).stderr).toContain(
    'no ROS 2 package "none"',
  );
  expect(snapshot(root)).toEqual(before);
});

it('keeps the components of a dependency for the installed config', async () => {
  const root = folderWith({
    'src/a/package.xml': packageXml('a'),
    'src/a/CMakeLists.txt': 'find_package(Boost 1.70 REQUIRED COMPONENTS thread NO_MODULE)',
  });
  const { to } = await sultanaJson('setup', root, '--convert', 'a');
  expect(readFileSync(join(to, 'CMakeLists.txt'), 'utf8')).toContain(
    'raisin_install_config_string(a "find_dependency(Boost COMPONENTS thread)")',
  );
});

it('writes through no link', async () => {
  const [root, outside] = [folderWith(TALKER), folderWith({})];
  symlinkSync(outside, join(root, 'src/converted'));
  expect((await sultana('setup', root, '--convert', 'talker')).stderr).toContain('through a link');
  expect(existsSync(join(outside, 'talker'))).toBe(false);
});
