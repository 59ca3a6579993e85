# robot.yaml
key_file: link.key
streams:
  - { stream_handle: 1, input: 'udp://127.0.0.1:7000', timeout: 100, delivery_policy: on_ordered }
carriers:
  - { carrier_handle: 1, input: 'udp://10.0.1.2:8000', output: 'udp://10.0.1.1:8000' }
  - { carrier_handle: 2, input: 'udp://10.0.2.2:8000', output: 'udp://10.0.2.1:8000' }
