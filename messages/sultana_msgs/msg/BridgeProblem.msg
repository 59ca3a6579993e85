string subject  # A topic, service or action, or a part of the bridge.
string cause
string remedy
