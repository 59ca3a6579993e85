// What video's topics, types and service are called.

export const PACKET_TYPE = 'ffmpeg_image_transport_msgs/msg/FFMPEGPacket';
/** Its topics are the companions. A robot may have a video topic of its own that is named like one. */
export const VIDEO_NODE = 'sultana_video';
export const KEY_FRAME_SERVICE = 'video/key_frame';

export const companionOf = (topic: string): string => `${topic}/video`;

export const isImageType = (type: string): boolean =>
  type === 'sensor_msgs/msg/Image' || type === 'sensor_msgs/msg/CompressedImage';

/** Several packages have a copy of the packet under their own name. */
export const isVideoType = (type: string): boolean =>
  /\/(FFMPEGPacket|CompressedVideo)$/i.test(type);

/** A `depth_camera` has colour and infrared images too. */
export function isDepth(name: string): boolean {
  return /depth/i.test(name) && !/(^|\/)(colou?r|rgb|ir|infra\d?)(\/|$)/i.test(name);
}
