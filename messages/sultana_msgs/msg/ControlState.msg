# Who may move a robot. Each link has a seat: a number that the robot gives it, and that is never 0.
uint32 revision  # Grows with each change.
bool real        # Whether moving takes arming and a deadman.

uint32 holder_seat  # 0 if nobody has control.
string holder       # The name that it was paired under.
uint32 asker_seat   # 0 if nobody is asking for control.
string asker

bool armed
bool deadman  # Whether the holder's is held.

bool stopped
string stopped_by

string news     # The latest change, in words.
string warning  # While commands come too late to count: that, and the setting that helps.
