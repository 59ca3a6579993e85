// Installs Debian's FFmpeg for the tests of video, where it is missing and that can be done.
import { hasFfmpeg } from '../testing/ffmpeg.ts';
import { installPackage } from './apt.ts';

if (!hasFfmpeg()) installPackage('ffmpeg');
if (!hasFfmpeg())
  console.error('There is no ffmpeg on the PATH, so its tests will skip. Get it from ffmpeg.org.');
