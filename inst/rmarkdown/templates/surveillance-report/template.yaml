name: Surveillance report
description: How many affected holdings surveillance missed, from your own data.
create_dir: false
